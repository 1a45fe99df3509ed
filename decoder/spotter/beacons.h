// Where beacons are, and which ones take turns on the NCDXF frequencies.
#pragma once

#include <stdbool.h>

bool beacon_is_ncdxf_frequency(double freq_hz);
bool beacon_is_ncdxf_call(const char *call);

// Whether the band plans keep this frequency for beacons.
bool beacon_is_in_segment(double freq_hz);
