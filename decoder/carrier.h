// Finds a carrier's frequency in a window.
#pragma once

#include <stdbool.h>

#include "decoder/window.h"

typedef struct {
    double center_hz;
    double low_hz;  // a carrier below this belongs to another channel
    double high_hz; // and so does one above this
} Tuning;

// Looks about 17 Hz to each side of the window's frequency, from tick `first` on.
// False if nothing there stands out from the noise.
bool carrier_find(const Window *window, int first, const Tuning *tuning, double *freq_hz);

// The strongest frequency within about 2 Hz of `near_hz`, or the end of that range.
double carrier_refine(const Window *window, int first, double near_hz);
