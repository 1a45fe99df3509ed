// Prints what the vector kernels make of fixed inputs, to be held against a build without them.
#include <stdio.h>

#include "channelizer/finite.h"
#include "channelizer/peaks.h"
#include "common/memory.h"
#include "tests/unit/support/narrow_station.h"

enum {
    BINS = 1001
};

static void trace_decoder(const Alphabet *alphabet, NarrowStation station) {
    NarrowCopy copy = decode_stations(alphabet, &station, 1, 2 + 185 / station.wpm);
    for (int i = 0; i < copy.count; i++) {
        const Letter *letter = &copy.letters[i];
        printf("%s %.3f %.3f %.2f %.1f %.1f %.2f\n", letter->symbol->text, letter->start_s,
               letter->end_s, letter->freq_hz, letter->wpm, letter->snr_db, letter->confidence);
    }
}

static void trace_peaks(void) {
    PeakFinder *finder = peaks_create(BINS, 0);
    uint64_t random = 3;
    for (int frame = 0; frame < 20; frame++) {
        float complex bins[BINS];
        float complex finite[BINS];
        float power[BINS];
        for (int i = 0; i < BINS; i++) {
            bins[i] = i == 500 ? NAN : noise_sample(&random) + (float)(i % 97 == 50 ? 4 : 0);
        }
        copy_finite(finite, bins, BINS);
        for (int i = 0; i < BINS; i++) {
            power[i] = crealf(finite[i]) * crealf(finite[i]) + 0.01F;
        }
        peaks_execute(finder, power);
    }
    int count = 0;
    const Peak *peaks = peaks_find(finder, &count);
    for (int i = 0; i < count; i++) {
        printf("peak %a %a\n", peaks[i].bin, peaks[i].power);
    }
    peaks_destroy(finder);
}

int main(void) {
    static const char code[] = PARIS_TEST "/" PARIS_TEST;
    static const NarrowStation stations[] = {
        {code, 1, 7, 1003, 20, false}, {code, 1, 22, 995, -4, false}, {code, 1, 33, 1010, 0, false},
        {code, 1, 26, 1000, 8, true},  {code, 1, 65, 1001, 25, true},
    };
    Alphabet *alphabet = alphabet_create();
    for (size_t i = 0; i < COUNT_OF(stations); i++) {
        trace_decoder(alphabet, stations[i]);
    }
    alphabet_destroy(alphabet);
    trace_peaks();
    return 0;
}
