#include "channelizer/blanker.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>

#include "channelizer/quantile.h"
#include "common/memory.h"
#include "common/simd.h"

enum {
    MAX_SLICES_PER_SAMPLE = 4, // slices of 1 ms: shorter ones cost more and save little signal
    MAX_SLICES = NARROW_BLOCK * MAX_SLICES_PER_SAMPLE,
    MIN_SLICE = 32, // samples; fewer give too rough a power
    MAX_PROBE = 128,
};

// Over the usual power. Lower catches more static, but starts to chop up strong signals.
static const float CRASH_RATIO = 2.5F;
// A key-down also raises the power, but in a few bins only: a crash is at least this flat.
static const float CRASH_FLATNESS = 0.4F;

struct Blanker {
    int hop;
    int slices;           // in a hop
    int per_sample;       // slices under each narrow sample
    int probe;            // size of the FFT that tells crashes from carriers
    float previous_usual; // median power of the hop before
    float taper[MAX_PROBE];
    float complex *probed;
    fftwf_plan plan;
};

Blanker *blanker_create(int hop) {
    Blanker *blanker = allocate(1, sizeof *blanker);
    int per_sample = min_int(max_int(hop / NARROW_BLOCK / MIN_SLICE, 1), MAX_SLICES_PER_SAMPLE);
    blanker->hop = hop;
    blanker->per_sample = per_sample;
    blanker->slices = NARROW_BLOCK * per_sample;
    blanker->probe = per_sample == MAX_SLICES_PER_SAMPLE ? MAX_PROBE : MAX_PROBE / 2;
    for (int i = 0; i < blanker->probe; i++) {
        blanker->taper[i] = 0.5F - 0.5F * cosf(2 * (float)M_PI * (float)i / (float)blanker->probe);
    }
    blanker->probed = allocate(MAX_PROBE, sizeof *blanker->probed);
    blanker->plan = fftwf_plan_dft_1d(blanker->probe, blanker->probed, blanker->probed,
                                      FFTW_FORWARD, FFTW_ESTIMATE);
    return blanker;
}

void blanker_destroy(Blanker *blanker) {
    fftwf_destroy_plan(blanker->plan);
    free(blanker->probed);
    free(blanker);
}

static float power_of(float complex sample) {
    return crealf(sample) * crealf(sample) + cimagf(sample) * cimagf(sample);
}

VECTORISED static float mean_power(const float complex *samples, int count) {
    const float *parts = (const float *)samples;
    float sums[LANES] = {0};
    int i = 0;
    for (; i + LANES <= 2 * count; i += LANES) {
        EACH_LANE(lane) {
            sums[lane] += parts[i + lane] * parts[i + lane];
        }
    }
    for (; i < 2 * count; i++) {
        sums[0] += parts[i] * parts[i];
    }
    return sum_lanes(sums) / (float)count;
}

// Near 1 where the power round the slice's loudest sample is spread over the band, near 0 for
// tones.
static float flatness(Blanker *blanker, const float complex *samples, int from, int to) {
    int loudest = from;
    for (int i = from; i < to; i++) {
        loudest = power_of(samples[i]) > power_of(samples[loudest]) ? i : loudest;
    }
    int first = min_int(max_int(loudest - blanker->probe / 2, 0), blanker->hop - blanker->probe);
    for (int i = 0; i < blanker->probe; i++) {
        blanker->probed[i] = samples[first + i] * blanker->taper[i];
    }
    fftwf_execute(blanker->plan);
    float powers[MAX_PROBE];
    for (int i = 0; i < blanker->probe; i++) {
        powers[i] = power_of(blanker->probed[i]);
    }
    float mean = mean_power(blanker->probed, blanker->probe);
    return mean > 0 ? quantile(powers, blanker->probe, 0.5F) / ((float)M_LN2 * mean) : 0;
}

static int slice_start(const Blanker *blanker, int slice) {
    return (int)((long long)blanker->hop * slice / blanker->slices);
}

void blanker_execute(Blanker *blanker, float complex *samples, float kept[NARROW_BLOCK]) {
    float powers[MAX_SLICES] = {0};
    float shuffled[MAX_SLICES];
    for (int slice = 0; slice < blanker->slices; slice++) {
        int from = slice_start(blanker, slice);
        powers[slice] = mean_power(samples + from, slice_start(blanker, slice + 1) - from);
        shuffled[slice] = powers[slice];
    }
    float median = quantile(shuffled, blanker->slices, 0.5F);
    // A crash may fill most of one hop, but a level that holds for two is the new usual.
    float usual =
        blanker->previous_usual > 0 ? smaller(median, 2 * blanker->previous_usual) : median;
    usual = larger(usual, 0.5F * blanker->previous_usual);
    blanker->previous_usual = median;

    int per_sample = blanker->per_sample;
    memset(kept, 0, NARROW_BLOCK * sizeof *kept);
    for (int slice = 0; slice < blanker->slices; slice++) {
        int from = slice_start(blanker, slice);
        int to = slice_start(blanker, slice + 1);
        float gain = 1;
        if (usual > 0 && powers[slice] > CRASH_RATIO * usual) {
            float flat = smaller(flatness(blanker, samples, from, to), 1);
            if (flat > CRASH_FLATNESS && flat * powers[slice] > CRASH_RATIO * usual) {
                gain = usual / powers[slice]; // the matched weight for noise this loud
                for (int i = from; i < to; i++) {
                    samples[i] *= gain;
                }
            }
        }
        kept[slice / per_sample] += gain / (float)per_sample;
    }
}
