// Cuts one segment out of a wide stream, so that the filter bank works at a fraction of the rate.
#pragma once

#include <complex.h>
#include <stddef.h>

enum {
    TUNER_BATCH = 4096 // the most samples that one call gives
};

typedef struct Tuner Tuner;

// By how much a stream can be thinned and still hold a segment this wide. 1 if it does not pay.
int tuner_factor(double rate_hz, double width_hz);

// The segment lies round `offset_hz`, and comes out round 0 Hz.
Tuner *tuner_create(double rate_hz, double offset_hz, int factor);
void tuner_destroy(Tuner *tuner);

// Takes samples until it has made `*made` of its own, which it then sets. NULL stands for silence.
// Returns how many it took; tuner_output() holds what it made until the next call.
size_t tuner_execute(Tuner *tuner, const float complex *samples, size_t count, size_t *made);
const float complex *tuner_output(const Tuner *tuner);
