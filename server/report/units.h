// Times and frequencies, written for people.
#pragma once

#include <stdbool.h>

// A struct, so that a call can stand in an argument list: printf("%s", format_time(t).text).
typedef struct {
    char text[32];
} Formatted;

// "3:07" or "1:03:07".
Formatted format_time(double seconds);

// "14025.30 kHz" if absolute; otherwise a pitch or an offset, "612 Hz".
Formatted format_frequency(double freq_hz, bool absolute);
