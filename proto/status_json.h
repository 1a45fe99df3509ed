// How a server describes each of its receivers.
#pragma once

#include "proto/event_json.h"
#include "proto/health.h"

enum {
    PROTOCOL_VERSION = 1 // goes up only when a field is removed or changes its meaning
};

typedef struct {
    char node[NODE_NAME_BYTES];
    char name[RECEIVER_NAME_BYTES];
    double rate_hz;   // 0 until known
    double center_hz; // 0 if unknown
    bool audio;
    bool simulated;
    bool remote;  // another node's
    bool offline; // that node cannot be reached, so the health is old
    FeedHealth health;
} ReceiverStatus;

// The frequencies that it covers.
double receiver_status_low_hz(const ReceiverStatus *status);
double receiver_status_high_hz(const ReceiverStatus *status);

// "running", "waiting", "ended", "failed" or "offline".
const char *receiver_status_state(const ReceiverStatus *status);

json_t *receiver_status_json(const ReceiverStatus *status);

// Reads what another node says of its receiver. False if that is malformed.
bool receiver_status_parse(const json_t *object, ReceiverStatus *status);
