// A stretch of a stream, tuned to one carrier and summed into ticks that suit one speed.
// Each tick is weighted by how quiet the channel is just then.
#pragma once

#include <stdalign.h>
#include <stdint.h>

#include "common/simd.h"
#include "decoder/stream.h"

enum {
    MAX_TICKS = 2048,
    MAX_STRIDE = 8,
    TICK_MARGIN = 2 * LANES, // loops may run this far beyond either end
};

// One value for each tick. Index it through ticks_of().
typedef struct {
    alignas(64) float padded[MAX_TICKS + 2 * TICK_MARGIN];
} Ticks;

#define ticks_of(ticks) ((ticks).padded + TICK_MARGIN)

enum {
    MAX_SAMPLES = STREAM_BLOCKS * NARROW_BLOCK + 2 * TICK_MARGIN
};

// Working memory for filling a window. The samples start at TICK_MARGIN.
typedef struct {
    alignas(64) float re[MAX_SAMPLES];
    float im[MAX_SAMPLES];
    float kept[MAX_SAMPLES];
    float smooth[MAX_SAMPLES];
    Ticks mean_re;
    Ticks mean_im;
    Ticks beside;
    Ticks noise;
} Mixed;

// Over any run of ticks, the sum of `re` and `im` over the sum of `weight` is the mean signal,
// and the noise in that mean has a power of one over the sum of `weight`.
typedef struct {
    int64_t start;  // the sample at tick 0
    int stride;     // samples in a tick: a power of two
    int count;      // ticks
    int span;       // ticks that a carrier is summed over where its phase is unknown; odd
    bool crowded;   // another station is near, so no shorter sum will do
    float tick_s;   // seconds in a tick
    float unit;     // the stream's power that counts as 1 here
    double freq_hz; // the carrier that it is tuned to
    Ticks re;
    Ticks im;
    Ticks weight;
    Mixed mixed;
} Window;

// Holds the samples from `from` up to `to`, or as many of the last ones as fit. `dit` is in
// samples. A `faint` signal gets shorter ticks.
void window_fill(Window *window, const Stream *stream, int64_t from, int64_t to, double freq_hz,
                 float dit, bool faint);

// Fills it again for a strong carrier that swings about: nothing beside it counts as noise.
void window_widen(Window *window, const Stream *stream);

// The tick nearest to a sample, within the window or at its end.
ALWAYS_INLINE int window_tick(const Window *window, int64_t sample) {
    int64_t after = sample - window->start + window->stride / 2;
    int64_t tick = (after > 0 ? after : 0) >> __builtin_ctz((unsigned)window->stride);
    return (int)(tick < window->count ? tick : window->count);
}

ALWAYS_INLINE int64_t window_sample(const Window *window, int tick) {
    return window->start + (int64_t)tick * window->stride;
}

// The power of what keeps its phase between two samples, on the stream's scale.
float window_power(const Window *window, int64_t from, int64_t to);

// For each tick, the sum of the `span` ticks round it.
void ticks_sum(const Ticks *ticks, int count, int span, Ticks *sums);
