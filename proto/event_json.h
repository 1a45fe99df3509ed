// Events as JSON objects, the same on stdout and on the network.
#pragma once

#include <jansson.h>
#include <stddef.h>
#include <stdint.h>

#include "proto/event.h"

enum {
    EVENT_JSON_MAX_BYTES = 2048, // holds any event, even if all of its text must be escaped
    NODE_NAME_BYTES = 32,
    RECEIVER_NAME_BYTES = 64,
};

// What a server knows about an event, and the receiver does not. Zero fields are left out.
typedef struct {
    int64_t utc_ms;   // since 1970
    uint64_t spot_id; // grows with every spot
    bool simulated;   // it comes from a simulated band
    bool relative;    // no centre is known, so the frequency is an offset or a pitch
    char node[NODE_NAME_BYTES];
    char receiver[RECEIVER_NAME_BYTES];
    char spotter[EVENT_CALL_BYTES]; // the node's callsign; only spots carry it
} EventStamp;

const char *event_type_name(EventType type);

// Writes one object, with no line end and no NUL, and returns its length.
size_t event_encode(const Event *event, const EventStamp *stamp, char json[EVENT_JSON_MAX_BYTES]);

// The same as a value, to add to. It is slower.
json_t *event_json(const Event *event, const EventStamp *stamp);
