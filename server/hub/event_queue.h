// Carries events from a signal thread to the loop. The signal thread never waits for room.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "proto/event.h"

enum {
    EVENT_QUEUE_CAPACITY = 16384,
    EVENT_QUEUE_RESERVE = 4096, // of the capacity, closed to text and drafts so that spots get in
};

typedef struct {
    Event event;
    int64_t utc_ms; // when it was given out
} TimedEvent;

typedef struct EventQueue EventQueue;

EventQueue *event_queue_create(void);
void event_queue_destroy(EventQueue *queue);

// Drops the event if there is no room.
void event_queue_push(EventQueue *queue, const TimedEvent *event);

// False if the queue is empty.
bool event_queue_pop(EventQueue *queue, TimedEvent *event);

// How many events have been dropped in all.
size_t event_queue_dropped(EventQueue *queue);
