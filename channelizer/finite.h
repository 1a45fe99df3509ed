#pragma once

#include <complex.h>
#include <stddef.h>

// Copies samples, with 0 for any that is no number or absurdly large. NULL gives silence.
// One NaN would spoil every bin of two frames, and the averages for good.
void copy_finite(float complex *to, const float complex *from, size_t count);
