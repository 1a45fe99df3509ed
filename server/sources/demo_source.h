// The endless simulated band, as a source.
#pragma once

#include <stdint.h>

#include "server/sources/source.h"

Source *demo_source_create(uint64_t seed);

// Adds a signal to each block, on the thread that reads. A carrier of `noise_amplitude` is at 0 dB.
typedef void DemoGuest(float complex *samples, size_t count, double noise_amplitude, void *context);

// Before the first read.
void demo_source_invite(Source *source, DemoGuest *guest, void *context);
