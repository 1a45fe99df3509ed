// Carries samples, and the gaps between them, from one thread to another. The writer never waits.
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SAMPLE_QUEUE_MAX_SAMPLES = 1 << 24, // 128 MiB
    SAMPLE_QUEUE_MAX_GAPS = 256,        // a further gap is added to the last, so time stays right
};

typedef struct SampleQueue SampleQueue;

// A greater capacity than the limit is cut to it.
SampleQueue *sample_queue_create(size_t capacity);
void sample_queue_destroy(SampleQueue *queue);

// Returns how many there was room for.
size_t sample_queue_put(SampleQueue *queue, const float complex *samples, size_t count);

// Samples were lost at the place that is held, or else at the end. It ends the hold.
void sample_queue_put_gap(SampleQueue *queue, uint64_t count);

// Marks a gap whose length is not known yet. The reader stops there until sample_queue_put_gap().
void sample_queue_hold(SampleQueue *queue);

// Whether the reader has taken all that it may.
bool sample_queue_is_drained(SampleQueue *queue);

// Takes up to `count` samples, or as much of a gap: then it sets `*lost` and fills in nothing.
// Returns 0 if nothing comes within `wait_s`.
size_t sample_queue_take(SampleQueue *queue, float complex *samples, size_t count, double wait_s,
                         bool *lost);
