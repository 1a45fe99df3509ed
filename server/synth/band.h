// The samples of a planned band, made as they are asked for, at constant memory.
#pragma once

#include "server/synth/plan.h"

typedef struct Band Band;

// The plan must outlive the band. FFTW's planner is not thread-safe: create and destroy on one
// thread.
Band *band_create(const Plan *plan);
void band_destroy(Band *band);

// The samples do not depend on how they are split. I and Q lie within ±1; for audio, Q is 0.
void band_read(Band *band, float complex *samples, size_t count);

// Of a carrier as strong as the noise in 500 Hz.
double band_noise_amplitude(const Band *band);
