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
