// The one event model that feeds every output. Events own no memory, so they can be queued by copy.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    EVENT_TEXT_BYTES = 96,
    EVENT_CALL_BYTES = 24,
    EVENT_COUNTRY_BYTES = 48,
};

typedef enum {
    EVENT_TEXT,   // final letters, to append to the channel's text
    EVENT_DRAFT,  // letters after the final ones; the next draft or text event replaces them
    EVENT_SPOT,   // a callsign
    EVENT_CLOSED, // a channel that gave text or a draft has ended; its number is not used again
} EventType;

typedef struct {
    char call[EVENT_CALL_BYTES];
    char kind[8];                      // "cq", "beacon" or "de"
    char country[EVENT_COUNTRY_BYTES]; // empty if unknown
    char continent[3];                 // empty if unknown
    int cq_zone;                       // 0 if unknown
    int itu_zone;                      // 0 if unknown
    bool watched;                      // the call is on the watch list
} EventSpot;

typedef struct {
    EventType type;
    double t;         // seconds of input read when the event was given out
    uint32_t channel; // counts from 1
    double freq_hz;   // absolute, or the offset where no centre is known
    float wpm;        // not in EVENT_CLOSED, like the two below
    float snr_db;     // key-down power over the noise in 500 Hz
    float confidence; // 0 to 1: of the call, or of the text's most doubtful letter
    union {
        char text[EVENT_TEXT_BYTES]; // UTF-8; a word's space comes before the word
        EventSpot spot;
    };
} Event;
