// One encoded event, shared by every queue that holds it. For the loop's thread only.
#pragma once

#include <jansson.h>
#include <stddef.h>

typedef struct {
    size_t references;
    size_t length; // bytes in text, which has no NUL
    char text[];
} Message;

// The caller holds the one reference.
Message *message_create(const char *text, size_t length);

// Takes over the reference to `json`.
Message *message_from_json(json_t *json);
Message *message_retain(Message *message);

// NULL is allowed.
void message_release(Message *message);
