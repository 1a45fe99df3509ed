// The last seconds of one channel. Time is a count of narrow samples from the start of the input.
#pragma once

#include <stdint.h>

#include "common/narrow.h"

enum {
    STREAM_BLOCKS = 96, // 12 s: the longest letter at 5 WPM, and what came before it
};

typedef struct {
    NarrowBlock blocks[STREAM_BLOCKS]; // a ring
    float levels[STREAM_BLOCKS];       // each block's highest power near the channel's centre
    int64_t start;                     // the oldest sample held
    int64_t end;                       // one past the newest
    double rate_hz;
    float usual_noise; // power per sample
    float noise_scale; // of the noise on the carrier over the noise round it; 1 or more
} Stream;

void stream_start(Stream *stream, double rate_hz, int64_t first_block);

// Returns the sample at which a much stronger signal begins in this block, or -1.
// It is held against all that came since `since`, and at least the last second.
int64_t stream_add(Stream *stream, const NarrowBlock *block, double center_hz, int64_t since);

const NarrowBlock *stream_block(const Stream *stream, int64_t sample);

// What turns a carrier at `freq_hz` to zero, over one block and the first sample of the next.
void stream_phasors(const Stream *stream, double freq_hz, float re[NARROW_BLOCK + 1],
                    float im[NARROW_BLOCK + 1]);
