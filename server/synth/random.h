// Seeded random numbers (SplitMix64). Copying the state repeats the sequence.
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state; // any value is a good seed
} Random;

typedef struct {
    double low;
    double high;
} Range;

uint64_t random_bits(Random *random);

// From 0 to `count` - 1.
size_t random_index(Random *random, size_t count);
double random_between(Random *random, double low, double high);
double random_in(Random *random, Range range);
bool random_chance(Random *random, double probability);

// Gaussian, with mean 0 and deviation 1.
double random_normal(Random *random);

// Complex Gaussian, with mean power 1.
float complex random_noise(Random *random);
