// The description of a simulated band, and the named ones.
#pragma once

#include "server/synth/front_end.h"
#include "server/synth/words.h"

enum {
    SCENE_MAX_STATIONS = 10000,
    SCENE_MIN_RATE_HZ = 4000,
    SCENE_MAX_RATE_HZ = 4000000,
};

// What goes on at one frequency.
typedef enum {
    ACTIVITY_TALK,          // sentences, without a break
    ACTIVITY_GROUPS,        // random groups of five
    ACTIVITY_TEXT,          // the scene's own text
    ACTIVITY_SPEED_CHANGES, // sentences, slow and fast by turns
    ACTIVITY_TURNS,         // two stations trade sentences, unlike in speed and strength
    ACTIVITY_CONTACT,       // two stations trade long overs, with their calls
    ACTIVITY_CQ,            // a CQ that nobody answers
    ACTIVITY_UNUSUAL_CQ,    // the same, from a portable or special-event call
    ACTIVITY_BEACON,        // a call, a locator and a long carrier
    ACTIVITY_NCDXF,         // the beacons that share a frequency, ten seconds each
    ACTIVITY_CONTEST_CQ,    // a contest CQ that nobody answers
    ACTIVITY_RUN,           // a contest station and its callers
    ACTIVITY_PILE_UP,       // a rare station, and several callers at once
    ACTIVITY_NOT_MORSE,     // a carrier, data or voice
    ACTIVITY_MIXED,         // an ordinary day: another kind on each frequency
} Activity;

typedef struct {
    const char *name;
    const char *summary;
    Activity activity;
    int stations;            // frequencies in use, not counting neighbours
    double seconds;          // INFINITY for a band without end
    double rate_hz;          // samples a second
    double center_hz;        // 0 to give offsets in the truth
    double offset_hz;        // from the centre; for audio, the pitch
    bool audio;              // real samples, as from a receiver's loudspeaker
    bool fixed_offset;       // the stations lie around offset_hz, not across the band
    bool ladder;             // strengths rise evenly up the band, and are not drawn
    bool text_once;          // the text is not sent again and again
    FistKind fist;           // each station draws its own habits
    Range wpm;               // and its own speed,
    Range snr_db;            // strength
    Range fading_hz;         // and Doppler spread
    SignalFlaws transmitter; // drift takes either sign
    double neighbour_hz;     // each station has another this far away; 0 for none
    double neighbour_db;     // and this much stronger
    Faults faults;           // of the receiver
    double errors_percent;   // that the truth allows in all the copy together
    const char *text;        // for ACTIVITY_TEXT; it must outlive the band, like the two below
    const Alphabet *alphabet;
    CallPool pool;
    uint64_t seed;
} Scene;

// Counts through the named scenes; false after the last. The caller sets the alphabet and seed.
bool scene_at(size_t index, Scene *scene);
bool scene_find(const char *name, Scene *scene);
