// What the carrier would be at each moment if the key were down: fades, drift and all.
#pragma once

#include <stdbool.h>

#include "decoder/window.h"

enum {
    CELL = 8, // ticks that share one estimate: about a dit
    MAX_CELLS = MAX_TICKS / CELL + 2,
};

// The carrier is `re` + j `im`, give or take a power of `doubt`.
typedef struct {
    Ticks re;
    Ticks im;
    Ticks doubt;
} Gain;

// Predicts each cell from the marks in all the others, so that noise cannot vouch for itself.
// `keyed` is 1 at each tick within a mark, and 0 elsewhere.
// Returns how much of the carrier's power the prediction misses, beyond the noise: about 0 to 1.
float gain_track(const Window *window, const Ticks *keyed, Gain *gain);
