// Frequencies as people type them: 7020000, 7020k, 7.02M, "7,02 MHz", "7 020 000".
#pragma once

#include <stdbool.h>

#include "common/problem.h"

// Past any radio, and small enough that sums and tenths of a hertz stay exact.
#define FREQUENCY_MAX_HZ 1e12

// False unless the whole text is one finite frequency that can be read in only one way.
bool frequency_parse(const char *text, double *freq_hz);

// The same, and says why not. The problem continues a setting's name: "takes ...".
bool frequency_read(const char *text, double *freq_hz, Problem *problem);

// For a frequency to tune to: also refuses one whose unit seems forgotten or mistaken, such as
// 14025. The plain unit Hz is always believed.
bool frequency_read_tuning(const char *text, double *freq_hz, Problem *problem);
