#include "server/practice/air.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>

#include "common/memory.h"
#include "server/synth/fading.h"

enum {
    RATE_HZ = 2000,
    SNR_BANDWIDTH_HZ = 500,
    BLOCK_SAMPLES = 256,
};

static const double RISE_S = 0.005;
static const double WARM_UP_S = 2; // of noise, from which the receiver learns its floor

struct Air {
    Receiver *receiver;
    Random noise;
    size_t carrier_count;
    Carrier carriers[AIR_MAX_CARRIERS];
    bool muted;
    int64_t samples; // made since time 0
};

void carrier_add(Carrier *carrier, double rate_hz, float complex *samples, size_t count) {
    double rise = (carrier->down ? 1 : -1) / (RISE_S * rate_hz);
    double step_turns = carrier->offset_hz / rate_hz;
    for (size_t i = 0; i < count && (carrier->down || carrier->risen > 0); i++) {
        carrier->risen = fmax(0, fmin(1, carrier->risen + rise));
        float level = carrier->amplitude * (1 - cos(M_PI * carrier->risen)) / 2;
        samples[i] += level * phasor(carrier->turns + i * step_turns);
    }
    carrier->turns = fmod(carrier->turns + count * step_turns, 1);
}

void air_allow_threads(void) {
    fftwf_make_planner_thread_safe();
}

Air *air_create(const Alphabet *alphabet, bool open_squelch, EventHandler *handler, void *context) {
    Air *air = allocate(1, sizeof *air);
    ReceiverSettings settings = {
        .rate_hz = RATE_HZ, .threads = 1, .alphabet = alphabet, .open_squelch = open_squelch};
    air->receiver = receiver_create(&settings, handler, context, &(Problem){0});
    if (!air->receiver) {
        abort(); // nothing here comes from the user, and it starts no thread
    }
    air->samples = -llround(WARM_UP_S * RATE_HZ);
    air_run_until(air, 0);
    return air;
}

void air_destroy(Air *air) {
    receiver_destroy(air->receiver);
    free(air);
}

Carrier *air_add_carrier(Air *air, double offset_hz, double snr_db) {
    if (air->carrier_count == AIR_MAX_CARRIERS) {
        return NULL;
    }
    Carrier *carrier = &air->carriers[air->carrier_count++];
    carrier->offset_hz = AIR_CENTER_HZ + offset_hz;
    carrier->amplitude = sqrt(pow(10, snr_db / 10) * SNR_BANDWIDTH_HZ / RATE_HZ);
    return carrier;
}

void air_mute(Air *air, bool muted) {
    air->muted = muted;
}

void air_run_until(Air *air, double time_s) {
    for (int64_t end = llround(time_s * RATE_HZ); air->samples < end;) {
        float complex block[BLOCK_SAMPLES];
        size_t count = end - air->samples < BLOCK_SAMPLES ? end - air->samples : BLOCK_SAMPLES;
        for (size_t i = 0; i < count; i++) {
            block[i] = random_noise(&air->noise);
        }
        for (size_t i = 0; i < air->carrier_count; i++) {
            carrier_add(&air->carriers[i], RATE_HZ, block, count);
        }
        if (air->muted) {
            receiver_skip(air->receiver, count);
        } else {
            receiver_execute(air->receiver, block, count);
        }
        air->samples += (int64_t)count;
    }
}
