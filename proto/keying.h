// The terms of the keying protocol: how text is sent, and why sending stops.
#pragma once

#include <jansson.h>
#include <stdbool.h>

#include "common/problem.h"

#define SENDING_DIT_S_AT_1_WPM 1.2

enum {
    SENDING_MIN_WPM = 5,
    SENDING_MAX_WPM = 70,
    SENDING_MIN_WEIGHT = 25,
    SENDING_NORMAL_WEIGHT = 50,
    SENDING_MAX_WEIGHT = 75,
};

typedef struct {
    double wpm;            // of the letters, by the word PARIS
    double weight;         // per cent of a dit and its gap for which the key is down
    double farnsworth_wpm; // the overall speed, reached by longer gaps; 0, or above wpm, is off
} SendingStyle;

typedef enum {
    STOP_ASKED,
    STOP_KEY_DOWN_LIMIT,
    STOP_TRANSMIT_LIMIT,
    STOP_INHIBIT,
    STOP_BAD_TIMING,
    // From here on, the holder loses the key.
    STOP_RELEASED,
    STOP_TAKEN,
    STOP_SILENT_LINK,
    STOP_STALLED,
    STOP_FAILED,
    STOP_SHUTDOWN,
} StopReason;

bool stop_frees_key(StopReason reason);

// As on the wire, and in words.
const char *stop_name(StopReason reason);
const char *stop_message(StopReason reason);
json_t *stop_json(StopReason reason);

// A request's member, which must be from `min` to `max`. If it is absent, `*number` stays.
bool keying_read_number(const json_t *request, const char *key, double min, double max,
                        double *number, Problem *problem);

// Takes the members that the request has. On failure nothing changes.
bool keying_read_style(const json_t *request, SendingStyle *style, Problem *problem);
