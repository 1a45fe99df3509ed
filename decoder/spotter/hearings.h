// When each call was last heard, on any frequency. This shows up the clicks, harmonics and images
// of a station: they keep time with it, and are weaker.
#pragma once

#include "decoder/spotter/words.h"

enum {
    HEARING_SETS = 4096, // by call
    SET_HEARINGS = 8,    // the oldest makes way
};

typedef struct HearingSet HearingSet;

// All zero is an empty table.
typedef struct {
    HearingSet *sets[HEARING_SETS]; // each is allocated at its first hearing
} Hearings;

void hearings_release(Hearings *hearings);
void hearings_add(Hearings *hearings, const CallText *call, const Sending *sending);

// Whether a stronger signal on another frequency sent the call at the same moment.
bool hearings_have_stronger(const Hearings *hearings, const CallText *call, const Sending *sending);
