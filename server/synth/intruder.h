// Signals that share the bands with Morse, and must not be copied as it.
#pragma once

#include "server/synth/station.h"

typedef enum {
    INTRUDER_CARRIER, // steady
    INTRUDER_RTTY,    // 45.45 baud, 170 Hz shift, framed characters, in bursts
    INTRUDER_FT8,     // eight tones 6.25 Hz apart, in every other period of 15 s
    INTRUDER_PSK31,   // phase reversals at 31.25 baud
    INTRUDER_VOICE,   // syllables of a gliding pitch, on a single sideband
    INTRUDER_BIRDIE,  // a carrier that wanders, as from a switching supply
    INTRUDER_KINDS,
} IntruderKind;

extern const char *const INTRUDER_NAMES[INTRUDER_KINDS];

typedef struct {
    IntruderKind kind;
    const Station *station; // for its frequency, strength and seed
    Fading fading;
    double turns; // the oscillator's phase
} Intruder;

Intruder intruder_start(IntruderKind kind, const Station *station);

// Each stretch must follow the one before.
void intruder_add(Intruder *intruder, const LaneStretch *stretch);
