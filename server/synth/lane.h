// The narrow signal of one frequency in use.
#pragma once

#include "server/synth/intruder.h"
#include "server/synth/traffic.h"

// How far an over has been sent.
typedef struct {
    KeyedText keying;
    Fading fading;
    KeyedMark mark; // the first that is not wholly sent
    bool done;
} OverProgress;

// It points into itself, so it must not move once started.
typedef struct {
    Traffic traffic;
    OverProgress sendings[TRAFFIC_MAX_OVERS]; // one for each over of the round
    Intruder intruder;                        // instead, for ACTIVITY_NOT_MORSE
} Lane;

void lane_start(Lane *lane, const Plan *plan, const Slot *slot);

// Each stretch must follow the one before.
void lane_add(Lane *lane, const LaneStretch *stretch);

// Whether its signal spreads over kilohertz, not a few hundred hertz.
bool lane_is_wide(const Lane *lane);

// What a slot of ACTIVITY_NOT_MORSE holds.
IntruderKind lane_intruder_kind(const Slot *slot);
