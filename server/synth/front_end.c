#include "server/synth/front_end.h"

#include <liquid/liquid.h>
#include <math.h>
#include <stdlib.h>

#include "common/memory.h"
#include "server/synth/fading.h"
#include "server/synth/random.h"

enum {
    FILTER_ORDER = 4 // of the low-pass prototype: eight poles, like a crystal filter
};

static const double SNR_BANDWIDTH_HZ = 500;
static const double CREST_FACTOR = 4;            // room for peaks: more wastes bits, less clips
static const Range CRASH_DB = {12, 40};          // at its start, over the noise
static const Range CRASH_DECAY_S = {2e-4, 1e-2}; // spread evenly in its logarithm
static const float CRASH_OVER = 0.01F;           // of the noise's amplitude
static const double AGC_ATTACK_S = 0.002;
static const float AGC_MAX_GAIN = 1000;

struct FrontEnd {
    FrontEndSettings settings;
    Random random;
    float noise;          // amplitude
    float signal;         // amplitude of all stations at once, and the level that the AGC holds
    float crash;          // amplitude of the static now
    float crash_decay;    // from one sample to the next
    double until_crash_s; // to the next one
    iirfilt_crcf filter;  // NULL for none
    double filter_turns;  // the phase of its middle frequency
    float agc_level;      // the amplitude that the AGC has settled on
    float limit;          // where I and Q clip
    float scale;          // to full scale
};

static float amplitude_of(double db) {
    return pow(10, db / 20);
}

static double draw_crash_wait_s(FrontEnd *front_end) {
    return -log(1 - random_between(&front_end->random, 0, 1)) /
           front_end->settings.faults.crashes_per_s;
}

FrontEnd *front_end_create(const FrontEndSettings *settings) {
    const Faults *faults = &settings->faults;
    FrontEnd *front_end = allocate(1, sizeof *front_end);
    front_end->settings = *settings;
    front_end->random.state = settings->seed;
    // Taking the real part halves a station's power, but folds the noise onto half the band,
    // unless a filter has left none on the other half.
    bool folds = settings->audio && faults->filter_hz == 0;
    front_end->noise = sqrt(settings->rate_hz / SNR_BANDWIDTH_HZ / (folds ? 2 : 1));
    front_end->signal =
        settings->signal_power > 0 ? sqrt(settings->signal_power) : front_end->noise;
    front_end->agc_level = front_end->noise;
    float peak = CREST_FACTOR * hypotf(front_end->signal, faults->no_noise ? 0 : front_end->noise);
    if (faults->crashes_per_s > 0) {
        front_end->until_crash_s = draw_crash_wait_s(front_end);
        peak += front_end->noise * amplitude_of(CRASH_DB.high) * CREST_FACTOR / 2;
    }
    if (faults->dc_db != 0) {
        peak += amplitude_of(faults->dc_db);
    }
    if (faults->filter_hz > 0) {
        float cutoff = fmin(0.45, faults->filter_hz / 2 / settings->rate_hz);
        front_end->filter =
            iirfilt_crcf_create_prototype(LIQUID_IIRDES_BUTTER, LIQUID_IIRDES_LOWPASS,
                                          LIQUID_IIRDES_SOS, FILTER_ORDER, cutoff, 0, 1, 60);
    }
    front_end->limit =
        faults->clip_db > 0 ? front_end->signal / amplitude_of(faults->clip_db) : peak;
    front_end->scale = 1 / front_end->limit;
    return front_end;
}

void front_end_destroy(FrontEnd *front_end) {
    if (front_end->filter) {
        iirfilt_crcf_destroy(front_end->filter);
    }
    free(front_end);
}

static void add_noise(FrontEnd *front_end, float complex *samples, size_t count) {
    for (size_t i = 0; i < count; i++) {
        samples[i] += front_end->noise * random_noise(&front_end->random);
    }
}

static void add_crashes(FrontEnd *front_end, float complex *samples, size_t count) {
    Random *random = &front_end->random;
    double sample_s = 1 / front_end->settings.rate_hz;
    for (size_t i = 0; i < count; i++) {
        front_end->until_crash_s -= sample_s;
        if (front_end->until_crash_s < 0) {
            double decay_s =
                exp(random_between(random, log(CRASH_DECAY_S.low), log(CRASH_DECAY_S.high)));
            front_end->crash = front_end->noise * amplitude_of(random_in(random, CRASH_DB));
            front_end->crash_decay = exp(-sample_s / decay_s);
            front_end->until_crash_s = draw_crash_wait_s(front_end);
        }
        if (front_end->crash > CRASH_OVER * front_end->noise) {
            samples[i] += front_end->crash * random_noise(random);
            front_end->crash *= front_end->crash_decay;
        }
    }
}

static void filter(FrontEnd *front_end, float complex *samples, size_t count) {
    for (size_t i = 0; i < count; i++) {
        float complex middle = phasor(front_end->filter_turns);
        front_end->filter_turns += front_end->settings.tuned_hz / front_end->settings.rate_hz;
        iirfilt_crcf_execute(front_end->filter, samples[i] * conjf(middle), &samples[i]);
        samples[i] *= middle;
    }
}

static void pump(FrontEnd *front_end, float complex *samples, size_t count) {
    const FrontEndSettings *settings = &front_end->settings;
    float attack = 1 - exp(-1 / (AGC_ATTACK_S * settings->rate_hz));
    float release = 1 - exp(-1 / (settings->faults.agc_s * settings->rate_hz));
    for (size_t i = 0; i < count; i++) {
        float excess = cabsf(samples[i]) - front_end->agc_level;
        front_end->agc_level =
            fmaxf(front_end->agc_level + excess * (excess > 0 ? attack : release),
                  front_end->signal / AGC_MAX_GAIN);
        samples[i] *= front_end->signal / front_end->agc_level;
    }
}

// The square and cube of a cosine hold its harmonics at a half and a quarter of their height.
static float convert(const FrontEnd *front_end, float value, float harmonics) {
    float share = value / front_end->signal;
    value += harmonics * value * share * (2 + 4 * share);
    return value > front_end->limit ? 1 : value < -front_end->limit ? -1 : value * front_end->scale;
}

static void digitise(const FrontEnd *front_end, float complex *samples, size_t count) {
    const Faults *faults = &front_end->settings.faults;
    float image = faults->image_db > 0 ? amplitude_of(-faults->image_db) : 0;
    float dc = faults->dc_db != 0 ? amplitude_of(faults->dc_db) : 0;
    float harmonics = faults->harmonics_db > 0 ? amplitude_of(-faults->harmonics_db) : 0;
    for (size_t i = 0; i < count; i++) {
        float complex sample = samples[i] + image * conjf(samples[i]) + dc;
        float q = front_end->settings.audio ? 0 : convert(front_end, cimagf(sample), harmonics);
        samples[i] = convert(front_end, crealf(sample), harmonics) + q * I;
    }
}

void front_end_execute(FrontEnd *front_end, float complex *samples, size_t count) {
    const Faults *faults = &front_end->settings.faults;
    if (!faults->no_noise) {
        add_noise(front_end, samples, count);
    }
    if (faults->crashes_per_s > 0) {
        add_crashes(front_end, samples, count);
    }
    if (front_end->filter) {
        filter(front_end, samples, count);
    }
    if (faults->agc_s > 0) {
        pump(front_end, samples, count);
    }
    digitise(front_end, samples, count);
}

double front_end_noise_amplitude(const FrontEnd *front_end) {
    return front_end->scale;
}
