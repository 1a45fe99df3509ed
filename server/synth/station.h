// One simulated station: who it is, and what its marks sound like at the receiver.
#pragma once

#include "server/synth/fading.h"
#include "server/synth/fist.h"

enum {
    STATION_CALL_BYTES = 24,
    STATION_MAX_DRIFT_HZ = 200, // a drift turns back this far from the station's frequency
    STATION_DOPPLER_STEPS = 2,  // to either side of the station's frequency
};

typedef enum {
    ROLE_TALKER, // sends text, and calls nobody
    ROLE_CQ,     // calls CQ, or runs in a contest
    ROLE_BEACON,
    ROLE_CALLER, // answers a CQ
} StationRole;

typedef struct {
    double rise_s;          // of each edge; under a millisecond it clicks
    double drift_hz_s;      // steady change of frequency
    double doppler_step_hz; // a jump every few seconds, as when a receiver tracks a satellite
    double chirp_hz;        // how far off frequency each mark starts
    bool phase_jumps;       // the oscillator starts anew for each mark
} SignalFlaws;

typedef struct {
    char call[STATION_CALL_BYTES];
    StationRole role;
    double offset_hz; // from the band's centre
    double snr_db;    // mean key-down power over the noise in 500 Hz
    FistKind fist_kind;
    FistTiming fist;
    SignalFlaws transmitter;
    double fading_hz;      // Doppler spread; 0 for a steady path
    double on_frequency_s; // when its drift passes through offset_hz
    uint64_t seed;         // of its fading and phases
} Station;

// A stretch of a narrow stream, scaled so that the noise in 500 Hz has power 1.
typedef struct {
    float complex *samples;
    size_t count;
    double start_s;   // of the first sample
    double rate_hz;   // samples a second
    double center_hz; // the offset in the band that is 0 Hz here
} LaneStretch;

// Adds what falls within the stretch. False if some of the mark lies after it.
bool station_add_mark(const Station *station, Fading *fading, const KeyedMark *mark,
                      const LaneStretch *stretch);

// How far drift and Doppler steps take it from its frequency, in a band that lasts `seconds`.
double station_wander_hz(const Station *station, double seconds);
