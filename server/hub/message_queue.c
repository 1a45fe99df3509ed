#include "server/hub/message_queue.h"

#include <stdlib.h>

#include "common/memory.h"

struct MessageQueue {
    size_t capacity;
    size_t oldest; // index into slots
    size_t count;
    Message *slots[];
};

MessageQueue *message_queue_create(size_t capacity) {
    MessageQueue *queue = allocate(1, sizeof *queue + capacity * sizeof(Message *));
    queue->capacity = capacity;
    return queue;
}

void message_queue_destroy(MessageQueue *queue) {
    while (queue->count > 0) {
        message_release(message_queue_pop(queue));
    }
    free(queue);
}

bool message_queue_push(MessageQueue *queue, Message *message) {
    if (queue->count == queue->capacity) {
        return false;
    }
    queue->slots[(queue->oldest + queue->count++) % queue->capacity] = message_retain(message);
    return true;
}

Message *message_queue_pop(MessageQueue *queue) {
    if (queue->count == 0) {
        return NULL;
    }
    Message *message = queue->slots[queue->oldest];
    queue->oldest = (queue->oldest + 1) % queue->capacity;
    queue->count--;
    return message;
}

size_t message_queue_count(const MessageQueue *queue) {
    return queue->count;
}

const Message *message_queue_at(const MessageQueue *queue, size_t index) {
    return queue->slots[(queue->oldest + index) % queue->capacity];
}
