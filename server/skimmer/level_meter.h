// Tells a dead input and an overdriven one from a healthy one.
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

// Start it with the rate and everything else zero.
typedef struct {
    double rate_hz;
    bool no_signal; // the samples have been constant for 2 s
    bool clipping;  // in one of the last 10 s, over 0.1 % of them were at full scale

    // In this second.
    size_t count;
    size_t changes;
    size_t at_full_scale;
    size_t past_full_scale;

    float complex last;
    int constant_seconds; // in a row, up to the number that counts
    int clipping_seconds; // left to report
} LevelMeter;

void level_meter_execute(LevelMeter *meter, const float complex *samples, size_t count);
