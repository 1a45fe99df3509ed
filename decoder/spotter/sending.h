// Who sent some letters, as far as their carrier, speed and strength can tell.
#pragma once

#include <stdbool.h>

typedef struct {
    double start_s;
    double end_s;
    double freq_hz;
    float wpm;
    float power; // mean key-down power over the noise in 500 Hz, as a ratio
} Sending;

// May be one sender, who drifts or keys by hand.
bool same_sender(const Sending *a, const Sending *b);

// So alike that a caller, who comes close to the runner on purpose, is seldom taken for it.
bool same_keying(const Sending *a, const Sending *b);
