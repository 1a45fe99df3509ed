#include "server/sources/sample_queue.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/sources/counts.h"
#include "server/system/clock.h"

typedef struct {
    uint64_t position; // samples put before it
    uint64_t count;
} Gap;

struct SampleQueue {
    pthread_mutex_t mutex;
    pthread_cond_t filled;
    float complex *ring;
    size_t capacity;
    uint64_t put;
    uint64_t taken;
    bool held;
    uint64_t held_position;
    Gap gaps[SAMPLE_QUEUE_MAX_GAPS]; // oldest first
    size_t gap_count;
};

SampleQueue *sample_queue_create(size_t capacity) {
    SampleQueue *queue = allocate(1, sizeof *queue);
    queue->capacity = at_most(capacity, SAMPLE_QUEUE_MAX_SAMPLES);
    queue->ring = allocate(queue->capacity, sizeof *queue->ring);
    pthread_mutex_init(&queue->mutex, NULL);
    pthread_cond_init(&queue->filled, NULL);
    return queue;
}

void sample_queue_destroy(SampleQueue *queue) {
    pthread_cond_destroy(&queue->filled);
    pthread_mutex_destroy(&queue->mutex);
    free(queue->ring);
    free(queue);
}

size_t sample_queue_put(SampleQueue *queue, const float complex *samples, size_t count) {
    pthread_mutex_lock(&queue->mutex);
    count = at_most(count, queue->capacity - (queue->put - queue->taken));
    size_t start = queue->put % queue->capacity;
    size_t before_wrap = at_most(count, queue->capacity - start);
    memcpy(queue->ring + start, samples, before_wrap * sizeof *samples);
    memcpy(queue->ring, samples + before_wrap, (count - before_wrap) * sizeof *samples);
    queue->put += count;
    pthread_cond_signal(&queue->filled);
    pthread_mutex_unlock(&queue->mutex);
    return count;
}

static uint64_t readable_end(const SampleQueue *queue) {
    return queue->held ? queue->held_position : queue->put;
}

void sample_queue_put_gap(SampleQueue *queue, uint64_t count) {
    pthread_mutex_lock(&queue->mutex);
    uint64_t position = readable_end(queue);
    Gap *last = queue->gap_count > 0 ? &queue->gaps[queue->gap_count - 1] : NULL;
    if (last && (last->position == position || queue->gap_count == SAMPLE_QUEUE_MAX_GAPS)) {
        last->count += count;
    } else if (count > 0) {
        queue->gaps[queue->gap_count++] = (Gap){position, count};
    }
    queue->held = false;
    pthread_cond_signal(&queue->filled);
    pthread_mutex_unlock(&queue->mutex);
}

void sample_queue_hold(SampleQueue *queue) {
    pthread_mutex_lock(&queue->mutex);
    queue->held_position = readable_end(queue);
    queue->held = true;
    pthread_mutex_unlock(&queue->mutex);
}

static bool is_drained(const SampleQueue *queue) {
    return queue->gap_count == 0 && queue->taken == readable_end(queue);
}

bool sample_queue_is_drained(SampleQueue *queue) {
    pthread_mutex_lock(&queue->mutex);
    bool drained = is_drained(queue);
    pthread_mutex_unlock(&queue->mutex);
    return drained;
}

static size_t take_gap(SampleQueue *queue, size_t count) {
    count = at_most(count, queue->gaps[0].count);
    queue->gaps[0].count -= count;
    if (queue->gaps[0].count == 0) {
        memmove(queue->gaps, queue->gaps + 1, --queue->gap_count * sizeof(Gap));
    }
    return count;
}

static size_t take_samples(SampleQueue *queue, float complex *samples, size_t count) {
    uint64_t end = queue->gap_count > 0 ? queue->gaps[0].position : readable_end(queue);
    size_t start = queue->taken % queue->capacity;
    count = at_most(at_most(count, end - queue->taken), queue->capacity - start);
    memcpy(samples, queue->ring + start, count * sizeof *samples);
    queue->taken += count;
    return count;
}

size_t sample_queue_take(SampleQueue *queue, float complex *samples, size_t count, double wait_s,
                         bool *lost) {
    struct timespec deadline = clock_timespec(clock_monotonic_s() + wait_s);
    pthread_mutex_lock(&queue->mutex);
    for (int late = 0; !late && is_drained(queue);) {
        late = pthread_cond_clockwait(&queue->filled, &queue->mutex, CLOCK_MONOTONIC, &deadline);
    }
    *lost = queue->gap_count > 0 && queue->gaps[0].position == queue->taken;
    count = *lost ? take_gap(queue, count) : take_samples(queue, samples, count);
    pthread_mutex_unlock(&queue->mutex);
    return count;
}
