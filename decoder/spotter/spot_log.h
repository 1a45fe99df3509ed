// The spots of the last ten minutes, which decide whether another is news.
#pragma once

#include "decoder/spotter/role.h"

enum {
    LOG_SETS = 4096,    // by frequency, each for 500 Hz, and again by call
    LOG_SET_SPOTS = 12, // the one heard longest ago makes way
};

typedef struct {
    CallText call;
    SpotKind kind;
    double spotted_s; // when it was given out
    double spotted_hz;
    Sending heard; // its latest copy since
} LoggedSpot;

typedef struct {
    LoggedSpot spots[LOG_SET_SPOTS];
} SpotSet;

// All zero is an empty log. Each set is allocated at its first spot.
typedef struct {
    SpotSet *by_frequency[LOG_SETS];
    SpotSet *by_call[LOG_SETS]; // one entry a call: where it was last spotted
} SpotLog;

// What the log says of a call that could be spotted.
typedef struct {
    bool spotted; // here and lately, with this kind or a better one

    bool look_alike; // a similar call was spotted here
    bool occupied;   // another call has been running on this very carrier
} Precedent;

void spot_log_release(SpotLog *log);

Precedent spot_log_consult(const SpotLog *log, const CallText *call, SpotKind kind,
                           const Sending *sending);
void spot_log_add(SpotLog *log, const CallText *call, SpotKind kind, const Sending *sending);

// Notes that a spotted station is still there.
void spot_log_hear(SpotLog *log, const CallText *call, const Sending *sending);
