#include "server/hub/event_queue.h"

#include <pthread.h>
#include <stdlib.h>

#include "common/memory.h"

struct EventQueue {
    pthread_mutex_t lock; // held for one copy at most
    size_t oldest;        // index into slots
    size_t count;
    size_t dropped;
    TimedEvent slots[EVENT_QUEUE_CAPACITY];
};

EventQueue *event_queue_create(void) {
    EventQueue *queue = allocate(1, sizeof *queue);
    pthread_mutex_init(&queue->lock, NULL);
    return queue;
}

void event_queue_destroy(EventQueue *queue) {
    pthread_mutex_destroy(&queue->lock);
    free(queue);
}

void event_queue_push(EventQueue *queue, const TimedEvent *event) {
    bool expendable = event->event.type == EVENT_TEXT || event->event.type == EVENT_DRAFT;
    size_t limit = EVENT_QUEUE_CAPACITY - (expendable ? EVENT_QUEUE_RESERVE : 0);
    pthread_mutex_lock(&queue->lock);
    if (queue->count < limit) {
        queue->slots[(queue->oldest + queue->count++) % EVENT_QUEUE_CAPACITY] = *event;
    } else {
        queue->dropped++;
    }
    pthread_mutex_unlock(&queue->lock);
}

bool event_queue_pop(EventQueue *queue, TimedEvent *event) {
    pthread_mutex_lock(&queue->lock);
    bool found = queue->count > 0;
    if (found) {
        *event = queue->slots[queue->oldest];
        queue->oldest = (queue->oldest + 1) % EVENT_QUEUE_CAPACITY;
        queue->count--;
    }
    pthread_mutex_unlock(&queue->lock);
    return found;
}

size_t event_queue_dropped(EventQueue *queue) {
    pthread_mutex_lock(&queue->lock);
    size_t dropped = queue->dropped;
    pthread_mutex_unlock(&queue->lock);
    return dropped;
}
