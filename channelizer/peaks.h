// Finds carriers in a short and a long average of the spectrum, and tracks the noise floor.
#pragma once

typedef struct {
    float bin;   // with its fraction
    float power; // in that bin
} Peak;

typedef struct PeakFinder PeakFinder;

// Only bins from `first_bin` up are searched, or count towards the floor.
PeakFinder *peaks_create(int bins, int first_bin);
void peaks_destroy(PeakFinder *finder);

// Takes one frame's power spectrum.
void peaks_execute(PeakFinder *finder, const float *power);

// The carriers just now, without their keying sidebands. One may be listed once for each average.
// The list holds until the next call.
const Peak *peaks_find(PeakFinder *finder, int *count);

// The noise under the signals round a bin.
float peaks_floor(const PeakFinder *finder, int bin);
