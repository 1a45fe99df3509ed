#include "server/synth/fading.h"

#include <math.h>

#include "server/synth/random.h"

// Knots in the time that the spread takes for one turn: more cost time, fewer leave sidebands.
static const double KNOTS_PER_TURN = 32;

float complex phasor(double turns) {
    float angle = 2 * M_PI * (turns - floor(turns));
    return cosf(angle) + sinf(angle) * I;
}

Fading fading_start(double spread_hz, uint64_t seed) {
    if (spread_hz == 0) {
        return (Fading){0};
    }
    Fading fading = {.knot_s = 1 / (KNOTS_PER_TURN * spread_hz), .knot = -INFINITY};
    Random random = {seed};
    for (int ray = 0; ray < FADING_RAYS; ray++) {
        fading.doppler_hz[ray] = random_normal(&random) * spread_hz / 2;
        fading.phase_turns[ray] = random_between(&random, 0, 1);
    }
    return fading;
}

static float complex gain_at_knot(const Fading *fading, double knot) {
    float complex sum = 0;
    for (int ray = 0; ray < FADING_RAYS; ray++) {
        sum += phasor(fading->phase_turns[ray] + fading->doppler_hz[ray] * knot * fading->knot_s);
    }
    return sum / sqrtf(FADING_RAYS);
}

float complex fading_gain(Fading *fading, double time_s) {
    if (fading->knot_s == 0) {
        return 1;
    }
    double place = time_s / fading->knot_s;
    double knot = floor(place);
    if (knot != fading->knot) {
        fading->gains[0] = knot == fading->knot + 1 ? fading->gains[1] : gain_at_knot(fading, knot);
        fading->gains[1] = gain_at_knot(fading, knot + 1);
        fading->knot = knot;
    }
    return fading->gains[0] + (float)(place - knot) * (fading->gains[1] - fading->gains[0]);
}
