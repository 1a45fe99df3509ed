// Finds the clicks, harmonics and images of a station: they keep time with it, and are weaker.
#pragma once

#include "decoder/spotter/words.h"

enum {
    GHOST_SETS = 4096,      // by call
    GHOST_SET_HEARINGS = 8, // the oldest makes way
};

typedef struct HearingSet HearingSet;

// All zero is an empty table.
typedef struct {
    HearingSet *sets[GHOST_SETS]; // each is allocated at its first hearing
} Ghosts;

void ghosts_release(Ghosts *ghosts);
void ghosts_hear(Ghosts *ghosts, const CallText *call, const Sending *sending);

// Whether a stronger signal on another frequency sent the call at the same moment.
bool ghosts_has_source(const Ghosts *ghosts, const CallText *call, const Sending *sending);
