// Events as JSON objects, the same on stdout and on the network.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "proto/event.h"

enum {
    EVENT_JSON_MAX_BYTES = 1024 // holds any event, even if all of its text must be escaped
};

// What a server knows about an event, and the receiver does not. Zero fields are left out.
typedef struct {
    int64_t utc_ms;   // since 1970
    uint64_t spot_id; // counts spots from 1
    bool simulated;   // it comes from a simulated band
} EventStamp;

typedef struct EventEncoder EventEncoder;

EventEncoder *event_encoder_create(void);
void event_encoder_destroy(EventEncoder *encoder);

// Writes one object, with no line end and no NUL, and returns its length.
size_t event_encoder_execute(EventEncoder *encoder, const Event *event, const EventStamp *stamp,
                             char json[EVENT_JSON_MAX_BYTES]);
