#include "channelizer/filterbank.h"

#include <fftw3.h>
#include <liquid/liquid.h>
#include <math.h>
#include <stdalign.h>
#include <stdbool.h>
#include <stdlib.h>

#include "common/memory.h"
#include "common/simd.h"

enum {
    CHANNEL_BINS = 2 * NARROW_BLOCK,
    TAPS = NARROW_BLOCK + 1, // the longest filter that half-overlapped frames allow
    ENVELOPE_BINS = 2 * ENVELOPE_STEPS,
    LONG_HOP = 8192,
    NOISE_BINS = 48, // the middle of the channel, where its noise is measured
};

// Wider passes faster keying and more chirp, and more of the neighbours. Of the narrow rate.
static const float CUTOFF = 0.4F;
static const float STOPBAND_DB = 80;
static const float HANN_POWER = 0.375F;
static const float EULER_GAMMA = 0.5772F; // how far noise's mean log falls short of its log mean
static const float LEAST_POWER = 1e-24F;  // stands in for digital silence

struct Filterbank {
    int hop;
    int size;   // bins in a frame
    int stride; // from one stored frame to the next, so that all are aligned alike
    double rate_hz;
    int64_t frames;         // made so far
    float complex *input;   // the hop before, then the newest
    float complex *spectra; // a ring of frames, each in FFT order
    float kept[FILTERBANK_HISTORY][NARROW_BLOCK];
    float newest_kept[NARROW_BLOCK];
    float response[2 * CHANNEL_BINS]; // of the channel filter from its lowest bin up, each twice
    fftwf_plan forward;
    fftwf_plan inverse;
    fftwf_plan envelope;
    float envelope_taper[ENVELOPE_BINS];
};

static bool is_quick_size(int size) {
    static const int primes[] = {2, 3, 5, 7};
    // A long FFT's strides fall on a few cache sets if its size has many twos, at twice the cost.
    if (size > LONG_HOP && (size % 64 == 0 || size % 4 != 0)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(primes); i++) {
        while (size % primes[i] == 0) {
            size /= primes[i];
        }
    }
    return size == 1;
}

// The narrow rate bends to the FFT's size, so no input rate needs resampling.
static int choose_hop(double rate_hz) {
    int hop = (int)lround(rate_hz * NARROW_BLOCK / NARROW_NOMINAL_HZ);
    while (!is_quick_size(hop)) {
        hop++;
    }
    return hop;
}

static void design_response(Filterbank *bank) {
    float taps[TAPS];
    liquid_firdes_kaiser(TAPS, CUTOFF, STOPBAND_DB, 0, taps);
    for (int bin = 0; bin < CHANNEL_BINS; bin++) {
        double sum = 0;
        for (int tap = 0; tap < TAPS; tap++) {
            int turns = (bin - NARROW_BLOCK) * (tap - TAPS / 2);
            sum += taps[tap] * cos(2 * M_PI * turns / CHANNEL_BINS);
        }
        bank->response[2 * bin] = bank->response[2 * bin + 1] =
            (float)(sum * 2 * CUTOFF / bank->size);
    }
}

Filterbank *filterbank_create(double rate_hz) {
    Filterbank *bank = allocate(1, sizeof *bank);
    bank->rate_hz = rate_hz;
    bank->hop = choose_hop(rate_hz);
    bank->size = 2 * bank->hop;
    bank->stride = whole_lanes(bank->size);
    bank->input = allocate(bank->size, sizeof *bank->input);
    bank->spectra = allocate((size_t)bank->stride * FILTERBANK_HISTORY, sizeof *bank->spectra);
    design_response(bank);
    // Measured plans would differ from run to run, and so would the last bits of the results.
    bank->forward =
        fftwf_plan_dft_1d(bank->size, bank->input, bank->spectra, FFTW_FORWARD, FFTW_ESTIMATE);
    bank->inverse =
        fftwf_plan_dft_1d(CHANNEL_BINS, bank->input, bank->spectra, FFTW_BACKWARD, FFTW_ESTIMATE);
    bank->envelope =
        fftwf_plan_dft_1d(ENVELOPE_BINS, bank->input, bank->spectra, FFTW_BACKWARD, FFTW_ESTIMATE);
    for (int i = 0; i < ENVELOPE_BINS; i++) {
        float hann = 0.5F - 0.5F * cosf(2 * (float)M_PI * (float)i / ENVELOPE_BINS);
        bank->envelope_taper[i] =
            hann * sqrtf(CHANNEL_BINS / (HANN_POWER * ENVELOPE_BINS)) / (float)bank->size;
    }
    return bank;
}

void filterbank_destroy(Filterbank *bank) {
    fftwf_destroy_plan(bank->forward);
    fftwf_destroy_plan(bank->inverse);
    fftwf_destroy_plan(bank->envelope);
    free(bank->input);
    free(bank->spectra);
    free(bank);
}

int filterbank_hop(const Filterbank *bank) {
    return bank->hop;
}

double filterbank_bin_hz(const Filterbank *bank) {
    return bank->rate_hz / bank->size;
}

int64_t filterbank_frames(const Filterbank *bank) {
    return bank->frames;
}

float complex *filterbank_input(Filterbank *bank) {
    return bank->input + bank->hop;
}

static float complex *spectrum_of(const Filterbank *bank, int64_t frame) {
    return bank->spectra + frame % FILTERBANK_HISTORY * bank->stride;
}

void filterbank_execute(Filterbank *bank, const float kept[NARROW_BLOCK]) {
    fftwf_execute_dft(bank->forward, bank->input, spectrum_of(bank, bank->frames));
    memcpy(bank->input, bank->input + bank->hop, bank->hop * sizeof *bank->input);

    // A narrow sample lies between two of the blanker's spans, and half a hop behind them.
    float both[2 * NARROW_BLOCK];
    memcpy(both, bank->newest_kept, sizeof bank->newest_kept);
    memcpy(both + NARROW_BLOCK, kept, sizeof bank->newest_kept);
    memcpy(bank->newest_kept, kept, sizeof bank->newest_kept);
    float *aligned = bank->kept[bank->frames % FILTERBANK_HISTORY];
    for (int i = 0; i < NARROW_BLOCK; i++) {
        aligned[i] = 0.5F * (both[NARROW_BLOCK / 2 + i - 1] + both[NARROW_BLOCK / 2 + i]);
    }
    bank->frames++;
}

// A Hann window in time is three taps in frequency. Reads one bin beyond each end.
ALWAYS_INLINE void windowed_power(const float complex *bins, int count, int size,
                                  float *restrict power) {
    const float *parts = (const float *)bins;
    float scale = sqrtf(CHANNEL_BINS / HANN_POWER) / (float)size;
    for (ptrdiff_t i = 0; i < count; i++) {
        float re = scale * (0.5F * parts[2 * i] - 0.25F * (parts[2 * i - 2] + parts[2 * i + 2]));
        float im =
            scale * (0.5F * parts[2 * i + 1] - 0.25F * (parts[2 * i - 1] + parts[2 * i + 3]));
        power[i] = re * re + im * im + LEAST_POWER;
    }
}

static int wrap(const Filterbank *bank, int bin) {
    int rest = bin % bank->size;
    return rest < 0 ? rest + bank->size : rest;
}

// Some bins from `first` on, which may be negative or run past the end. They are copied to `spare`
// only if they do.
static const float complex *gather(const Filterbank *bank, int64_t frame, int first, int count,
                                   float complex *spare) {
    const float complex *spectrum = spectrum_of(bank, frame);
    int start = wrap(bank, first);
    int before_end = bank->size - start;
    if (count <= before_end) {
        return spectrum + start;
    }
    memcpy(spare, spectrum + start, before_end * sizeof *spare);
    memcpy(spare + before_end, spectrum, (count - before_end) * sizeof *spare);
    return spare;
}

VECTORISED void filterbank_power(const Filterbank *bank, float *power) {
    enum {
        PIECE = 128
    };
    float complex spare[PIECE + 2];
    for (int done = 0; done < bank->size; done += PIECE) {
        int count = min_int(PIECE, bank->size - done);
        const float complex *bins =
            gather(bank, bank->frames - 1, done - bank->hop - 1, count + 2, spare);
        windowed_power(bins + 1, count, bank->size, power + done);
    }
}

// The geometric mean hardly notices carriers, yet follows static, clicks and a receiver's AGC.
ALWAYS_INLINE float noise_among(const float power[NOISE_BINS]) {
    float sums[LANES] = {0};
    for (int i = 0; i < NOISE_BINS; i += LANES) {
        EACH_LANE(lane) {
            sums[lane] += fast_log(power[i + lane]);
        }
    }
    return expf(sum_lanes(sums) / NOISE_BINS + EULER_GAMMA);
}

static int first_bin_of(const Filterbank *bank, double offset_hz) {
    return (int)lround(offset_hz / filterbank_bin_hz(bank)) - NARROW_BLOCK;
}

void filterbank_prefetch(const Filterbank *bank, int64_t first_frame, double offset_hz) {
    int start = wrap(bank, first_bin_of(bank, offset_hz));
    size_t bytes = min_int(CHANNEL_BINS + LANES / 2, bank->size - start) * sizeof(float complex);
    for (int64_t frame = first_frame; frame < bank->frames; frame++) {
        prefetch(spectrum_of(bank, frame) + start, bytes);
    }
}

VECTORISED void filterbank_extract(const Filterbank *bank, int64_t frame, double offset_hz,
                                   NarrowBlock *block) {
    float complex spare[CHANNEL_BINS];
    alignas(64) float complex folded[CHANNEL_BINS];
    alignas(64) float complex samples[CHANNEL_BINS];
    int first = first_bin_of(bank, offset_hz);
    const float complex *bins = gather(bank, frame, first, CHANNEL_BINS, spare);

    float power[NOISE_BINS];
    windowed_power(bins + (CHANNEL_BINS - NOISE_BINS) / 2, NOISE_BINS, bank->size, power);
    block->noise = noise_among(power);

    // Each bin goes to its own frequency modulo the narrow rate, as one turn of a doubled copy.
    const float *parts = (const float *)bins;
    float doubled[4 * CHANNEL_BINS];
    for (int i = 0; i < 2 * CHANNEL_BINS; i++) {
        doubled[i] = doubled[2 * CHANNEL_BINS + i] = parts[i] * bank->response[i];
    }
    memcpy(folded, doubled + 2 * ((unsigned)-first % CHANNEL_BINS), sizeof folded);
    fftwf_execute_dft(bank->inverse, folded, samples);
    for (int i = 0; i < NARROW_BLOCK; i++) {
        block->re[i] = crealf(samples[NARROW_BLOCK / 2 + i]);
        block->im[i] = cimagf(samples[NARROW_BLOCK / 2 + i]);
    }
    memcpy(block->kept, bank->kept[frame % FILTERBANK_HISTORY], sizeof block->kept);
}

void filterbank_envelope(const Filterbank *bank, double offset_hz, float power[ENVELOPE_STEPS]) {
    alignas(64) float complex bins[ENVELOPE_BINS];
    alignas(64) float complex samples[ENVELOPE_BINS];
    int first = (int)lround(offset_hz / filterbank_bin_hz(bank)) - ENVELOPE_BINS / 2;
    const float complex *heard = gather(bank, bank->frames - 1, first, ENVELOPE_BINS, samples);
    for (int i = 0; i < ENVELOPE_BINS; i++) {
        bins[i] = heard[i] * bank->envelope_taper[i];
    }
    fftwf_execute_dft(bank->envelope, bins, samples);
    for (int i = 0; i < ENVELOPE_STEPS; i++) {
        float complex sample = samples[ENVELOPE_STEPS / 2 + i];
        power[i] = crealf(sample) * crealf(sample) + cimagf(sample) * cimagf(sample) + LEAST_POWER;
    }
}
