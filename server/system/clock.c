#include "server/system/clock.h"

#include <math.h>

static double read_s(clockid_t clock) {
    struct timespec now;
    (void)clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double clock_monotonic_s(void) {
    return read_s(CLOCK_MONOTONIC);
}

uint64_t clock_monotonic_ms(void) {
    return (uint64_t)(clock_monotonic_s() * 1e3);
}

double clock_boot_s(void) {
    return read_s(CLOCK_BOOTTIME);
}

double clock_utc_s(void) {
    return read_s(CLOCK_REALTIME);
}

struct timespec clock_timespec(double seconds) {
    double whole = floor(seconds);
    return (struct timespec){.tv_sec = (time_t)whole, .tv_nsec = (long)((seconds - whole) * 1e9)};
}

void clock_sleep(double seconds) {
    struct timespec length = clock_timespec(seconds);
    (void)nanosleep(&length, NULL);
}
