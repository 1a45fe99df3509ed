// One overlap-save FFT for the band, and a small inverse FFT for each channel that is asked for.
// The spectra of the last few seconds are kept, so that a new channel can start in the past.
#pragma once

#include <complex.h>
#include <stdint.h>

#include "common/narrow.h"

enum {
    // About 5 s. More reaches the first letter of a weaker signal, and costs memory.
    FILTERBANK_HISTORY = 40,
    ENVELOPE_STEPS = 8, // in a frame
};

typedef struct Filterbank Filterbank;

Filterbank *filterbank_create(double rate_hz);
void filterbank_destroy(Filterbank *bank);

// Input samples in a frame's step; a frame has twice as many bins.
int filterbank_hop(const Filterbank *bank);
double filterbank_bin_hz(const Filterbank *bank);
int64_t filterbank_frames(const Filterbank *bank);

// Where the next hop of input goes. filterbank_execute() then makes a frame of it.
float complex *filterbank_input(Filterbank *bank);
void filterbank_execute(Filterbank *bank, const float kept[NARROW_BLOCK]);

// The newest frame's power in each bin from the lowest frequency up, through a Hann window.
// Noise reads as its power per narrow sample.
void filterbank_power(const Filterbank *bank, float *power);

// Frame `f` gives the narrow samples from half a hop before input sample `f * hop`.
// `frame` is one of the last FILTERBANK_HISTORY. Many threads may call this at once.
void filterbank_extract(const Filterbank *bank, int64_t frame, double offset_hz,
                        NarrowBlock *block);

// Says that a channel's frames from this one on will soon be extracted.
void filterbank_prefetch(const Filterbank *bank, int64_t first_frame, double offset_hz);

// The newest frame's power within about 15 Hz of a frequency, quick enough to show each dit.
// Noise reads as in filterbank_power().
void filterbank_envelope(const Filterbank *bank, double offset_hz, float power[ENVELOPE_STEPS]);
