// Frequencies as people type them: 7020000, 7020k, 7.02M, "7.02 MHz".
#pragma once

#include <stdbool.h>

// False unless the whole text is one finite frequency.
bool frequency_parse(const char *text, double *freq_hz);
