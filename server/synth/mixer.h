// Moves many narrow streams to their places in a wide band: a small FFT for each, and one large
// inverse FFT for all, on windowed blocks that overlap by half.
#pragma once

#include "server/synth/station.h"

typedef struct Mixer Mixer;

// Adds the next stretch of input number `input` to the zeroed samples.
typedef void MixerSource(size_t input, const LaneStretch *stretch, void *context);

// With `positive_only`, what falls below 0 Hz is dropped, as for audio.
Mixer *mixer_create(double rate_hz, bool positive_only, size_t input_count);
void mixer_destroy(Mixer *mixer);

// Every input needs a place. A narrow one passes at least ±500 Hz, a wide one ±2 kHz.
void mixer_place(Mixer *mixer, size_t input, double offset_hz, bool wide);

// The next `count` samples of the band, which the caller may change. Valid until the next call.
float complex *mixer_execute(Mixer *mixer, MixerSource *source, void *context, size_t *count);
