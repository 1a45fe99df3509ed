// Moves a remote operator's edges onto our clock. The network may delay the rhythm, but must not
// change it, so all edges of a burst get the same offset.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "server/keyer/settings.h"

enum {
    JITTER_WINDOW = 64, // messages over which the jitter is measured
    JITTER_MAX_DELAY_MS = 600,
};

// Start it zeroed, but for the settings. `sent_s` is always on the operator's clock.
typedef struct {
    const KeyerSettings *settings;
    double transits_s[JITTER_WINDOW]; // arrival less sending: the clocks' difference included
    size_t count;
    bool anchored;   // clear it to start a new burst
    double offset_s; // from an edge's timestamp to its playing
    double last_sent_s;
} JitterBuffer;

void jitter_observe(JitterBuffer *buffer, double sent_s, double now_s);

// How much later than the quickest message the next burst will be played, PTT's lead aside.
double jitter_delay_s(const JitterBuffer *buffer);

// When to play an edge. False if it is out of order, stale, or far in the future.
bool jitter_place(JitterBuffer *buffer, bool down, double sent_s, double now_s, double *at_s);
