// Samples in; carriers, the noise floor and narrow streams out. Frequencies are offsets.
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

#include "channelizer/filterbank.h"

typedef struct Channelizer Channelizer;

// With `audio`, only positive frequencies are searched.
Channelizer *channelizer_create(double rate_hz, bool audio);
void channelizer_destroy(Channelizer *channelizer);

// Takes samples up to the end of the next frame, and returns how many. NULL stands for samples
// that were lost.
size_t channelizer_execute(Channelizer *channelizer, const float complex *samples, size_t count,
                           bool *frame_made);

// Where the narrow streams come from.
const Filterbank *channelizer_filterbank(const Channelizer *channelizer);

// The newest frame's power in each of the filter bank's bins, from the lowest frequency up.
const float *channelizer_power(const Channelizer *channelizer);

typedef void CarrierHandler(double offset_hz, void *context);

// Calls the handler for each carrier that stands out just now, perhaps twice.
void channelizer_find_carriers(Channelizer *channelizer, CarrierHandler *handler, void *context);

// The noise under the signals round a frequency, as power per narrow sample.
float channelizer_floor(const Channelizer *channelizer, double offset_hz);
