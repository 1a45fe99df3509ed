// Times the stages on 16-bit IQ from stdin, beside a bare filter bank. Usage: stages RATE
#include <complex.h>
#include <liquid/liquid.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "channelizer/channelizer.h"
#include "common/memory.h"
#include "server/receiver/receiver.h"

enum {
    BASELINE_CHANNELS = 1536,
    BASELINE_SEMILENGTH = 4,
    BASELINE_STOPBAND_DB = 60,
    BLOCK = 16 * BASELINE_CHANNELS,
    FRAMES_FOR_A_SEARCH = 6,
};

static double processor_s(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static void ignore_event(const Event *event, void *context) {
    (void)event;
    (void)context;
}

static void run_baseline(firpfbch2_crcf baseline, float complex *samples) {
    float complex channels[BASELINE_CHANNELS];
    for (int at = 0; at < BLOCK; at += BASELINE_CHANNELS / 2) {
        firpfbch2_crcf_execute(baseline, samples + at, channels);
    }
}

static void run_channelizer(Channelizer *channelizer, const float complex *samples) {
    for (size_t done = 0; done < BLOCK;) {
        bool frame_made = false;
        done += channelizer_execute(channelizer, samples + done, BLOCK - done, &frame_made);
        if (frame_made &&
            filterbank_frames(channelizer_filterbank(channelizer)) % FRAMES_FOR_A_SEARCH == 0) {
            channelizer_find_carriers(channelizer, &(int){0});
        }
    }
}

int main(int argc, char **argv) {
    double rate_hz = argc == 2 ? strtod(argv[1], NULL) : 0;
    Alphabet *alphabet = alphabet_create();
    Problem problem;
    ReceiverSettings settings = {.rate_hz = rate_hz, .threads = 1, .alphabet = alphabet};
    Receiver *receiver = receiver_create(&settings, ignore_event, NULL, &problem);
    if (!receiver) {
        (void)fprintf(stderr, "%s\nUsage: stages RATE <band.cs16\n", problem.text);
        alphabet_destroy(alphabet);
        return EXIT_FAILURE;
    }
    Channelizer *channelizer = channelizer_create(rate_hz, false, -rate_hz / 2, rate_hz / 2);
    firpfbch2_crcf baseline = firpfbch2_crcf_create_kaiser(
        LIQUID_ANALYZER, BASELINE_CHANNELS, BASELINE_SEMILENGTH, BASELINE_STOPBAND_DB);
    static int16_t raw[2 * BLOCK];
    static float complex samples[BLOCK];
    double spent_s[3] = {0};
    while (fread(raw, sizeof raw, 1, stdin) == 1) {
        for (ptrdiff_t i = 0; i < BLOCK; i++) {
            samples[i] = (float)raw[2 * i] + I * (float)raw[2 * i + 1];
        }
        double times_s[4] = {processor_s()};
        run_baseline(baseline, samples);
        times_s[1] = processor_s();
        run_channelizer(channelizer, samples);
        times_s[2] = processor_s();
        receiver_execute(receiver, samples, BLOCK);
        times_s[3] = processor_s();
        for (size_t i = 0; i < COUNT_OF(spent_s); i++) {
            spent_s[i] += times_s[i + 1] - times_s[i];
        }
    }
    printf("{\"baseline\":%f,\"channelizer\":%f,\"receiver\":%f}\n", spent_s[0], spent_s[1],
           spent_s[2]);
    firpfbch2_crcf_destroy(baseline);
    channelizer_destroy(channelizer);
    receiver_destroy(receiver);
    alphabet_destroy(alphabet);
    return EXIT_SUCCESS;
}
