// Finds a carrier's frequency in a window.
#pragma once

#include <stdbool.h>

#include "decoder/keying.h"
#include "decoder/window.h"

// Looks about 17 Hz to each side of the window's frequency, from tick `first` on.
// False if nothing there stands out from the noise.
bool carrier_find(const Window *window, int first, Bounds own, double *freq_hz);

// The strongest frequency within about 2 Hz of `near_hz`, or the end of that range.
double carrier_refine(const Window *window, int first, double near_hz);

// Whether the last of some marks lie well off the window's frequency, up to 45 Hz, and if so where.
bool carrier_moved(const Window *window, const Keying *keying, double *freq_hz);
