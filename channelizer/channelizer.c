#include "channelizer/channelizer.h"

#include <math.h>
#include <stdlib.h>

#include "channelizer/blanker.h"
#include "channelizer/finite.h"
#include "channelizer/peaks.h"
#include "channelizer/tuner.h"
#include "common/memory.h"
#include "common/simd.h"

// Below this pitch, audio holds hum and little else.
static const double LOWEST_PITCH_HZ = 130;

struct Channelizer {
    Tuner *tuner; // NULL if the whole band is wanted
    double shift_hz;
    Blanker *blanker;
    Filterbank *bank;
    PeakFinder *finder;
    int hop;
    int waiting;              // samples of the next hop that have come
    float lost[NARROW_BLOCK]; // share of each part of the next hop that never came
    bool spoilt;              // the hop before lost samples
    float *power;             // the newest frame's spectrum
    Carrier *carriers;
};

Channelizer *channelizer_create(double rate_hz, bool audio, double low_hz, double high_hz) {
    Channelizer *channelizer = allocate(1, sizeof *channelizer);
    int factor = audio ? 1 : tuner_factor(rate_hz, high_hz - low_hz);
    if (factor > 1) {
        channelizer->shift_hz = (low_hz + high_hz) / 2;
        channelizer->tuner = tuner_create(rate_hz, channelizer->shift_hz, factor);
    }
    channelizer->bank = filterbank_create(rate_hz / factor);
    int hop = filterbank_hop(channelizer->bank);
    int first_bin = audio ? hop + (int)(LOWEST_PITCH_HZ / filterbank_bin_hz(channelizer->bank)) : 0;
    channelizer->hop = hop;
    channelizer->blanker = blanker_create(hop);
    channelizer->finder = peaks_create(2 * hop, first_bin);
    channelizer->power = allocate(2 * (size_t)hop, sizeof *channelizer->power);
    return channelizer;
}

void channelizer_destroy(Channelizer *channelizer) {
    if (channelizer->tuner) {
        tuner_destroy(channelizer->tuner);
    }
    blanker_destroy(channelizer->blanker);
    filterbank_destroy(channelizer->bank);
    peaks_destroy(channelizer->finder);
    free(channelizer->power);
    free(channelizer->carriers);
    free(channelizer);
}

static void note_loss(Channelizer *channelizer, int count) {
    float part = (float)channelizer->hop / NARROW_BLOCK;
    float from = (float)channelizer->waiting / part;
    float to = (float)(channelizer->waiting + count) / part;
    for (int i = 0; i < NARROW_BLOCK; i++) {
        channelizer->lost[i] += larger(smaller(to, (float)i + 1) - larger(from, (float)i), 0);
    }
}

static void make_frame(Channelizer *channelizer) {
    float kept[NARROW_BLOCK];
    float lost = 0;
    blanker_execute(channelizer->blanker, filterbank_input(channelizer->bank), kept);
    for (int i = 0; i < NARROW_BLOCK; i++) {
        kept[i] *= larger(1 - channelizer->lost[i], 0);
        lost += channelizer->lost[i];
        channelizer->lost[i] = 0;
    }
    filterbank_execute(channelizer->bank, kept);
    filterbank_power(channelizer->bank, channelizer->power);
    // A long loss is not a quiet band: the floor must not sink.
    bool spoilt = lost > NARROW_BLOCK / 2.0F;
    if (!spoilt || !channelizer->spoilt) {
        peaks_execute(channelizer->finder, channelizer->power);
    }
    channelizer->spoilt = spoilt;
    channelizer->waiting = 0;
}

static size_t fill_hop(Channelizer *channelizer, const float complex *samples, size_t count,
                       bool *frame_made) {
    float complex *input = filterbank_input(channelizer->bank);
    size_t room = (size_t)(channelizer->hop - channelizer->waiting);
    size_t taken = count < room ? count : room;
    copy_finite(input + channelizer->waiting, samples, taken);
    if (!samples) {
        note_loss(channelizer, (int)taken);
    }
    channelizer->waiting += (int)taken;
    *frame_made = taken == room;
    if (*frame_made) {
        make_frame(channelizer);
    }
    return taken;
}

size_t channelizer_execute(Channelizer *channelizer, const float complex *samples, size_t count,
                           bool *frame_made) {
    if (!channelizer->tuner) {
        return fill_hop(channelizer, samples, count, frame_made);
    }
    size_t taken = 0;
    *frame_made = false;
    while (taken < count && !*frame_made) {
        size_t made = (size_t)(channelizer->hop - channelizer->waiting);
        taken += tuner_execute(channelizer->tuner, samples ? samples + taken : NULL, count - taken,
                               &made);
        fill_hop(channelizer, samples ? tuner_output(channelizer->tuner) : NULL, made, frame_made);
    }
    return taken;
}

double channelizer_shift_hz(const Channelizer *channelizer) {
    return channelizer->shift_hz;
}

const Filterbank *channelizer_filterbank(const Channelizer *channelizer) {
    return channelizer->bank;
}

const float *channelizer_power(const Channelizer *channelizer) {
    return channelizer->power;
}

const Carrier *channelizer_find_carriers(Channelizer *channelizer, int *count) {
    const Peak *peaks = peaks_find(channelizer->finder, count);
    double bin_hz = filterbank_bin_hz(channelizer->bank);
    channelizer->carriers = reallocate(channelizer->carriers, *count, sizeof(Carrier));
    for (int i = 0; i < *count; i++) {
        channelizer->carriers[i] =
            (Carrier){((double)peaks[i].bin - channelizer->hop) * bin_hz, peaks[i].power};
    }
    return channelizer->carriers;
}

float channelizer_floor(const Channelizer *channelizer, double offset_hz) {
    int bin = (int)lround(offset_hz / filterbank_bin_hz(channelizer->bank));
    return peaks_floor(channelizer->finder, channelizer->hop + bin);
}
