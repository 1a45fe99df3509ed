// The last seconds of one channel. Time is a count of narrow samples from the start of the input.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/narrow.h"
#include "common/simd.h"
#include "decoder/tuning.h"

enum {
    STREAM_BLOCKS = 96, // 12 s: the longest letter at 5 WPM, and what came before it
    LULL_BLOCKS = 4,    // enough to hold a gap, at all but the slowest speeds
};

// The upper half of a float. Its rounding lies 55 dB under each sample, and it halves the memory
// that a band's channels take.
typedef uint16_t HalfFloat;

ALWAYS_INLINE float half_float_value(HalfFloat half) {
    uint32_t bits = (uint32_t)half << 16U;
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

// As a NarrowBlock.
typedef struct {
    HalfFloat re[NARROW_BLOCK];
    HalfFloat im[NARROW_BLOCK];
    HalfFloat kept[NARROW_BLOCK];
    float noise;
} StoredBlock;

typedef struct {
    StoredBlock blocks[STREAM_BLOCKS]; // a ring
    float levels[STREAM_BLOCKS];       // each block's highest power near the channel's centre
    int64_t start;                     // the oldest sample held
    int64_t end;                       // one past the newest
    double rate_hz;
    Tuning tuning;                   // of the newest block
    float turn_re[NARROW_BLOCK + 1]; // phasors for its centre
    float turn_im[NARROW_BLOCK + 1];
    float usual_noise;        // power per sample
    float lulls[LULL_BLOCKS]; // the last blocks' lowest powers
    float noise_scale;        // of the noise on the carrier over the noise round it; 1 or more
} Stream;

void stream_start(Stream *stream, double rate_hz, int64_t first_block);

// Returns the sample at which a much stronger signal begins in this block, or -1.
// It is held against all that came since `since`, and at least the last second.
int64_t stream_add(Stream *stream, const NarrowBlock *block, const Tuning *tuning, int64_t since);

// The noise on the carrier was found to be `excess` times what was expected.
void stream_calibrate(Stream *stream, float excess);

// How far away the nearest other station is.
double stream_clearance_hz(const Stream *stream);

ALWAYS_INLINE int stream_slot(int64_t sample) {
    return (int)((uint64_t)sample / NARROW_BLOCK % STREAM_BLOCKS);
}

ALWAYS_INLINE const StoredBlock *stream_block(const Stream *stream, int64_t sample) {
    return &stream->blocks[stream_slot(sample)];
}

ALWAYS_INLINE float stream_level(const Stream *stream, int64_t sample) {
    return stream->levels[stream_slot(sample)];
}

// Says that these samples will soon be read or added.
void stream_prefetch(const Stream *stream, int64_t from, int64_t to);

float stream_highest_level(const Stream *stream, int64_t from);

// The whole channel's power, summed from one sample up to another; each counts up to `most`.
float stream_energy(const Stream *stream, int64_t from, int64_t to, float most);

// What turns a carrier at `freq_hz` to zero, over one block and the first sample of the next.
void stream_phasors(const Stream *stream, double freq_hz, float re[NARROW_BLOCK + 1],
                    float im[NARROW_BLOCK + 1]);
