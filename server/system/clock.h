// The machine's clocks.
#pragma once

#include <stdint.h>
#include <time.h>

// From an arbitrary origin; it never jumps.
double clock_monotonic_s(void);
uint64_t clock_monotonic_ms(void);

// Unlike the monotonic clock, it runs on while the machine sleeps.
double clock_boot_s(void);

// Since 1970.
double clock_utc_s(void);

struct timespec clock_timespec(double seconds);

// A signal may end it early.
void clock_sleep(double seconds);
