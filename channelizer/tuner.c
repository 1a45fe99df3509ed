// A band-pass filter of which only the outputs that are kept are worked out. Those are then turned
// to 0 Hz, so nothing but the filter runs at the full rate.
#include "channelizer/tuner.h"

#include <liquid/liquid.h>
#include <math.h>
#include <stdlib.h>

#include "channelizer/finite.h"
#include "common/memory.h"
#include "common/simd.h"

enum {
    LEAST_FACTOR = 3,
    MOST_FACTOR = 256,
    TAPS_PER_OUTPUT = 16, // more allow a lower rate for the same segment
};

static const double RATE_PER_WIDTH = 1.6; // what those taps need, to keep aliases out
static const double LEAST_RATE_HZ = 12000;
static const float STOPBAND_DB = 85;

struct Tuner {
    int factor;
    int taps;
    double turns;         // of the segment's centre, for each output
    double phase;         // in turns
    float *in_phase;      // the taps' real parts, each twice, to match the samples' layout
    float *quadrature;    // and their imaginary parts
    float complex *input; // what the next outputs need
    size_t held;
    float complex output[TUNER_BATCH];
};

int tuner_factor(double rate_hz, double width_hz) {
    double factor = fmin(rate_hz / fmax(RATE_PER_WIDTH * width_hz, LEAST_RATE_HZ), MOST_FACTOR);
    return factor < LEAST_FACTOR ? 1 : (int)factor;
}

Tuner *tuner_create(double rate_hz, double offset_hz, int factor) {
    Tuner *tuner = allocate(1, sizeof *tuner);
    tuner->factor = factor;
    tuner->taps = TAPS_PER_OUTPUT * factor;
    tuner->turns = offset_hz / rate_hz * factor;
    tuner->in_phase = allocate(2 * (size_t)tuner->taps, sizeof(float));
    tuner->quadrature = allocate(2 * (size_t)tuner->taps, sizeof(float));
    tuner->input = allocate(tuner->taps + (size_t)TUNER_BATCH * factor, sizeof *tuner->input);
    tuner->held = tuner->taps - factor;

    float *shape = allocate(tuner->taps, sizeof *shape);
    liquid_firdes_kaiser(tuner->taps, 0.5F / (float)factor, STOPBAND_DB, 0, shape);
    for (ptrdiff_t i = 0; i < tuner->taps; i++) {
        double angle = -2 * M_PI * offset_hz / rate_hz * (double)i;
        tuner->in_phase[2 * i] = tuner->in_phase[2 * i + 1] =
            (float)(shape[i] * cos(angle) / factor);
        tuner->quadrature[2 * i] = tuner->quadrature[2 * i + 1] =
            (float)(shape[i] * sin(angle) / factor);
    }
    free(shape);
    return tuner;
}

void tuner_destroy(Tuner *tuner) {
    free(tuner->in_phase);
    free(tuner->quadrature);
    free(tuner->input);
    free(tuner);
}

VECTORISED static float complex filter(const Tuner *tuner, const float *parts) {
    float direct[LANES] = {0};
    float crossed[LANES] = {0};
    for (int at = 0; at < 2 * tuner->taps; at += LANES) {
        EACH_LANE(lane) {
            direct[lane] += parts[at + lane] * tuner->in_phase[at + lane];
            crossed[lane] += parts[at + lane] * tuner->quadrature[at + lane];
        }
    }
    float re = 0;
    float im = 0;
    for (int lane = 0; lane < LANES; lane += 2) {
        re += direct[lane] - crossed[lane + 1];
        im += direct[lane + 1] + crossed[lane];
    }
    return re + I * im;
}

size_t tuner_execute(Tuner *tuner, const float complex *samples, size_t count, size_t *made) {
    size_t kept = tuner->taps - tuner->factor;
    size_t room = kept + (*made < TUNER_BATCH ? *made : TUNER_BATCH) * tuner->factor - tuner->held;
    size_t taken = count < room ? count : room;
    copy_finite(tuner->input + tuner->held, samples, taken);
    tuner->held += taken;
    *made = (tuner->held - kept) / tuner->factor;
    for (size_t i = 0; i < *made; i++) {
        float complex sum = filter(tuner, (const float *)(tuner->input + i * tuner->factor));
        float angle = (float)(-2 * M_PI * tuner->phase);
        float re = cosf(angle);
        float im = sinf(angle);
        tuner->output[i] =
            crealf(sum) * re - cimagf(sum) * im + I * (crealf(sum) * im + cimagf(sum) * re);
        tuner->phase += tuner->turns;
        tuner->phase -= floor(tuner->phase);
    }
    tuner->held -= *made * tuner->factor;
    memmove(tuner->input, tuner->input + *made * tuner->factor, tuner->held * sizeof *tuner->input);
    return taken;
}

const float complex *tuner_output(const Tuner *tuner) {
    return tuner->output;
}
