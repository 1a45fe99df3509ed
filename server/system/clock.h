// The machine's clocks, in seconds.
#pragma once

#include <time.h>

// From an arbitrary origin; it never jumps.
double clock_monotonic_s(void);

// Since 1970.
double clock_utc_s(void);

struct timespec clock_timespec(double seconds);

// A signal may end it early.
void clock_sleep(double seconds);
