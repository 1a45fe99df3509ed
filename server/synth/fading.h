// Rayleigh fading, as a sum of rays. The gain depends on the time alone, so that a station fades
// on through its pauses at no cost.
#pragma once

#include <complex.h>
#include <stdint.h>

enum {
    FADING_RAYS = 20
};

typedef struct {
    double knot_s;                  // the gain is computed this often; 0 for a steady path
    float doppler_hz[FADING_RAYS];  // each ray's shift
    float phase_turns[FADING_RAYS]; // each ray's phase at time 0
    double knot;                    // the last knot before the time last asked for
    float complex gains[2];         // at that knot and the next
} Fading;

// The spread is twice the deviation of a Gaussian Doppler spectrum; 0 gives a steady path.
Fading fading_start(double spread_hz, uint64_t seed);

// Its mean power is 1. Cheapest when successive times are close.
float complex fading_gain(Fading *fading, double time_s);

// The point on the unit circle, exact however many whole turns have passed.
float complex phasor(double turns);
