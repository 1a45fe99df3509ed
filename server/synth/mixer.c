#include "server/synth/mixer.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

enum {
    NARROW_BINS = 256,
    WIDE_BINS = 1024,
};

static const double MIN_BIN_HZ = 5.5;   // bins are from this wide to twice as wide
static const double TAPER_SHARE = 0.25; // of each half of an input's band, at its edge

// What the inputs of one width share.
typedef struct {
    long bins;
    float *window; // over a block; two that overlap add up to 1
    float *taper;  // over the bins, from the lowest frequency up; it includes the FFT's scale
    float complex *block;
    fftwf_plan forward;
} Width;

typedef struct {
    const Width *width;
    long center_bin;
    float complex *halves; // the half block before, then the newest
    bool was_silent;       // in the half block before
} Input;

struct Mixer {
    double rate_hz;
    long bins;
    long lowest_bin;
    uint64_t blocks; // mixed so far
    Width narrow;
    Width wide;
    Input *inputs;
    size_t input_count;
    float complex *block;   // a spectrum, and then its samples
    float complex *overlap; // the second half of the block before
    fftwf_plan inverse;
};

static Width width_create(long bins) {
    Width width = {.bins = bins,
                   .window = allocate(bins, sizeof(float)),
                   .taper = allocate(bins, sizeof(float)),
                   .block = allocate(bins, sizeof(float complex))};
    for (long i = 0; i < bins; i++) {
        double from_edge = fmin(i, bins - i) / (bins / 2.0);
        width.window[i] = pow(sin(M_PI * i / bins), 2);
        width.taper[i] = pow(sin(M_PI / 2 * fmin(1, from_edge / TAPER_SHARE)), 2) / bins;
    }
    // Measured plans differ from run to run, and their rounding with them.
    width.forward = fftwf_plan_dft_1d(bins, width.block, width.block, FFTW_FORWARD, FFTW_ESTIMATE);
    return width;
}

static void width_destroy(Width *width) {
    fftwf_destroy_plan(width->forward);
    free(width->window);
    free(width->taper);
    free(width->block);
}

Mixer *mixer_create(double rate_hz, bool positive_only, size_t input_count) {
    Mixer *mixer = allocate(1, sizeof *mixer);
    mixer->rate_hz = rate_hz;
    mixer->bins = 1L << (int)log2(rate_hz / MIN_BIN_HZ);
    mixer->lowest_bin = positive_only ? 1 : 1 - mixer->bins / 2;
    mixer->narrow = width_create(NARROW_BINS);
    mixer->wide = width_create(WIDE_BINS);
    mixer->inputs = allocate(input_count, sizeof *mixer->inputs);
    mixer->input_count = input_count;
    mixer->block = allocate(mixer->bins, sizeof *mixer->block);
    mixer->overlap = allocate(mixer->bins / 2, sizeof *mixer->overlap);
    mixer->inverse =
        fftwf_plan_dft_1d(mixer->bins, mixer->block, mixer->block, FFTW_BACKWARD, FFTW_ESTIMATE);
    return mixer;
}

void mixer_destroy(Mixer *mixer) {
    for (size_t i = 0; i < mixer->input_count; i++) {
        free(mixer->inputs[i].halves);
    }
    fftwf_destroy_plan(mixer->inverse);
    width_destroy(&mixer->narrow);
    width_destroy(&mixer->wide);
    free(mixer->inputs);
    free(mixer->block);
    free(mixer->overlap);
    free(mixer);
}

void mixer_place(Mixer *mixer, size_t input, double offset_hz, bool wide) {
    const Width *width = wide ? &mixer->wide : &mixer->narrow;
    // An even bin makes whole turns in half a block, so that blocks join in phase.
    long center_bin = 2 * lround(offset_hz * mixer->bins / mixer->rate_hz / 2);
    mixer->inputs[input] = (Input){.width = width,
                                   .center_bin = center_bin,
                                   .halves = allocate(width->bins, sizeof(float complex))};
}

static bool is_silent(const LaneStretch *stretch) {
    for (size_t i = 0; i < stretch->count; i++) {
        if (stretch->samples[i] != 0) {
            return false;
        }
    }
    return true;
}

// False if the whole block is silent.
static bool advance_input(Mixer *mixer, size_t index, MixerSource *source, void *context) {
    Input *input = &mixer->inputs[index];
    size_t half = input->width->bins / 2;
    double bin_hz = mixer->rate_hz / mixer->bins;
    LaneStretch stretch = {.samples = input->halves + half,
                           .count = half,
                           .start_s = mixer->blocks / (2 * bin_hz),
                           .rate_hz = input->width->bins * bin_hz,
                           .center_hz = input->center_bin * bin_hz};
    memcpy(input->halves, stretch.samples, half * sizeof *input->halves);
    memset(stretch.samples, 0, half * sizeof *input->halves);
    source(index, &stretch, context);
    bool was_silent = input->was_silent;
    input->was_silent = is_silent(&stretch);
    return !was_silent || !input->was_silent;
}

static void add_spectrum(Mixer *mixer, const Input *input) {
    const Width *width = input->width;
    for (long i = 0; i < width->bins; i++) {
        width->block[i] = input->halves[i] * width->window[i];
    }
    fftwf_execute(width->forward);
    long half = width->bins / 2;
    for (long i = 0; i < width->bins; i++) {
        long bin = input->center_bin - half + i;
        if (bin >= mixer->lowest_bin && bin < mixer->bins / 2) {
            mixer->block[bin < 0 ? bin + mixer->bins : bin] +=
                width->block[i ^ half] * width->taper[i];
        }
    }
}

static void mix_block(Mixer *mixer, MixerSource *source, void *context) {
    long half = mixer->bins / 2;
    memcpy(mixer->overlap, mixer->block + half, half * sizeof *mixer->block);
    memset(mixer->block, 0, mixer->bins * sizeof *mixer->block);
    for (size_t i = 0; i < mixer->input_count; i++) {
        if (advance_input(mixer, i, source, context)) {
            add_spectrum(mixer, &mixer->inputs[i]);
        }
    }
    fftwf_execute(mixer->inverse);
    for (long i = 0; i < half; i++) {
        mixer->block[i] += mixer->overlap[i];
    }
    mixer->blocks++;
}

float complex *mixer_execute(Mixer *mixer, MixerSource *source, void *context, size_t *count) {
    // The first block's finished half lies before time 0.
    if (mixer->blocks == 0) {
        mix_block(mixer, source, context);
    }
    mix_block(mixer, source, context);
    *count = mixer->bins / 2;
    return mixer->block;
}
