// An endless simulated band, at constant memory: CQs, contest runs, contacts and a beacon.
#pragma once

#include <complex.h>
#include <stddef.h>
#include <stdint.h>

enum {
    DEMO_RATE_HZ = 48000,      // complex samples a second
    DEMO_CENTER_HZ = 14030000, // the band then lies within the CW segment of 20 m
};

typedef struct Demo Demo;

// One seed always gives the same band. Create and destroy on the thread that creates receivers:
// FFTW's planner is not thread-safe.
Demo *demo_create(uint64_t seed);
void demo_destroy(Demo *demo);

// Gives the next `count` samples, as fast as they are asked for. I and Q lie within ±1.
void demo_read(Demo *demo, float complex *samples, size_t count);

// Of a carrier as strong as the noise in 500 Hz.
double demo_noise_amplitude(const Demo *demo);
