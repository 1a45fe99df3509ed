// Samples in; carriers, the noise floor and narrow streams out. Frequencies are offsets.
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

#include "channelizer/filterbank.h"

typedef struct Channelizer Channelizer;

// With `audio`, only positive frequencies are searched. Only what lies between `low_hz` and
// `high_hz` is needed; where that is a small part of the band, the rest is thrown away first.
Channelizer *channelizer_create(double rate_hz, bool audio, double low_hz, double high_hz);
void channelizer_destroy(Channelizer *channelizer);

// Takes samples up to the end of the next frame, and returns how many. NULL stands for samples
// that were lost.
size_t channelizer_execute(Channelizer *channelizer, const float complex *samples, size_t count,
                           bool *frame_made);

// The input's frequency that the filter bank, and the functions below, take for 0 Hz.
double channelizer_shift_hz(const Channelizer *channelizer);

// Where the narrow streams come from.
const Filterbank *channelizer_filterbank(const Channelizer *channelizer);

// The newest frame's power in each of the filter bank's bins, from the lowest frequency up.
const float *channelizer_power(const Channelizer *channelizer);

typedef struct {
    double offset_hz;
    float power; // its recent mean, in one bin
} Carrier;

// The carriers that stand out just now, some of them twice. They hold until the next call.
const Carrier *channelizer_find_carriers(Channelizer *channelizer, int *count);

// The noise under the signals round a frequency, as power per narrow sample.
float channelizer_floor(const Channelizer *channelizer, double offset_hz);
