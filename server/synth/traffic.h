// What is sent on one frequency, a round of overs at a time, so that it can go on for ever.
#pragma once

#include "server/synth/plan.h"

enum {
    TRAFFIC_MAX_OVERS = 10 // in one round
};

// One transmission.
typedef struct {
    Station station;
    char text[WORDS_PHRASE_BYTES]; // empty for a plain carrier
    double start_s;                // first key-down
    double end_s;                  // last key-up
    uint64_t seed;                 // of its timing
} PlannedOver;

// One plan and slot always give the same overs, so the truth needs no record of the signal.
typedef struct {
    const Scene *scene;
    const Slot *slot;
    Random random;
    size_t round;                         // rounds so far
    double now_s;                         // the end of the last over
    size_t text_at;                       // bytes of the scene's text that have been sent
    bool ended;                           // the next word would run past the end of the band
    PlannedOver overs[TRAFFIC_MAX_OVERS]; // this round; all end before the next round starts
    size_t over_count;
} Traffic;

Traffic traffic_start(const Plan *plan, const Slot *slot);

// Replaces the overs with the next round's. False when there are no more.
bool traffic_next_round(Traffic *traffic);

// The marks of an over. It must stay where it is while they are read.
KeyedText traffic_keying(const Traffic *traffic, const PlannedOver *over);

// For a scene of ACTIVITY_TEXT: how long a band must be for every station to send the text once.
double traffic_text_seconds(const Plan *plan);
