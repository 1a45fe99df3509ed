// A bounded queue of messages, first in, first out.
#pragma once

#include <stdbool.h>

#include "server/hub/message.h"

typedef struct MessageQueue MessageQueue;

MessageQueue *message_queue_create(size_t capacity);
void message_queue_destroy(MessageQueue *queue);

// Takes a reference of its own. False if the queue is full.
bool message_queue_push(MessageQueue *queue, Message *message);

// The oldest, whose reference passes to the caller; NULL if there is none.
Message *message_queue_pop(MessageQueue *queue);

size_t message_queue_count(const MessageQueue *queue);

// Index 0 is the oldest.
const Message *message_queue_at(const MessageQueue *queue, size_t index);
