// Carriers, keying and noise for tests of the signal path. The same on every machine.
#pragma once

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

// Near enough Gaussian, with a power of 1.
static inline float complex noise_sample(uint64_t *state) {
    float parts[2] = {0};
    for (int i = 0; i < 2 * 6; i++) {
        *state = *state * 6364136223846793005U + 1442695040888963407U;
        parts[i % 2] += (float)(*state >> 40U) * 0x1p-24F - 0.5F;
    }
    return parts[0] + I * parts[1];
}

static inline float complex tone_sample(double freq_hz, double t) {
    double angle = 2 * M_PI * fmod(freq_hz * t, 1);
    return (float)cos(angle) + I * (float)sin(angle);
}

// `code` holds dits, dahs, a space between letters and a slash between words.
static inline bool is_key_down(const char *code, double dits) {
    for (; *code && dits >= 0; code++) {
        int down = *code == '.' ? 1 : *code == '-' ? 3 : 0;
        if (dits < down) {
            return true;
        }
        dits -= *code == '/' ? 6 : *code == ' ' ? 2 : down + 1;
    }
    return false;
}

#define PARIS_TEST ".--. .- .-. .. .../- . ... -"
