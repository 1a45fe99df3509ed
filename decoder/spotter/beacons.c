#include "decoder/spotter/beacons.h"

#include <math.h>
#include <string.h>

#include "common/memory.h"

// Allows for a receiver that is some parts in a million off.
#define NCDXF_REACH_HZ 400.0

bool beacon_is_ncdxf_frequency(double freq_hz) {
    static const double FREQUENCIES_HZ[] = {14100e3, 18110e3, 21150e3, 24930e3, 28200e3};
    for (size_t i = 0; i < COUNT_OF(FREQUENCIES_HZ); i++) {
        if (fabs(freq_hz - FREQUENCIES_HZ[i]) <= NCDXF_REACH_HZ) {
            return true;
        }
    }
    return false;
}

bool beacon_is_ncdxf_call(const char *call) {
    static const char *const CALLS[] = {"4U1UN",  "VE8AT", "W6WX", "KH6RS", "ZL6B",  "VK6RBP",
                                        "JA2IGY", "RR9O",  "VR2B", "4S7B",  "ZS6DN", "5Z4B",
                                        "4X6TU",  "OH2B",  "CS3B", "LU4AA", "OA4B",  "YV5B"};
    for (size_t i = 0; i < COUNT_OF(CALLS); i++) {
        if (strcmp(call, CALLS[i]) == 0) {
            return true;
        }
    }
    return false;
}

bool beacon_is_in_segment(double freq_hz) {
    static const double SEGMENTS_KHZ[][2] = {
        {28190, 28300},   {50000, 50080},   {50400, 50500},   {70000, 70090},
        {144275, 144300}, {144400, 144490}, {432300, 432490},
    };
    for (size_t i = 0; i < COUNT_OF(SEGMENTS_KHZ); i++) {
        if (freq_hz >= SEGMENTS_KHZ[i][0] * 1e3 && freq_hz <= SEGMENTS_KHZ[i][1] * 1e3) {
            return true;
        }
    }
    return false;
}
