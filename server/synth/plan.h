// Lays a scene out: who is on which frequency.
#pragma once

#include "server/synth/scene.h"

// One frequency in use.
typedef struct {
    Activity activity; // never ACTIVITY_MIXED
    Station owner;
    Station partner;   // the other half of a contact, or the owner at its other speed
    size_t number;     // counts from 0, up the band
    bool is_neighbour; // it is there to disturb the one before it
    double start_s;    // of its first mark
    uint64_t seed;     // of what is sent
} Slot;

typedef struct {
    Scene scene;
    Slot *slots;
    size_t slot_count;
} Plan;

// Fails if the scene's stations do not fit its band, or its text cannot be sent.
bool plan_create(const Scene *scene, Plan *plan, Problem *problem);
void plan_destroy(Plan *plan);

// Also centres each station's drift on the middle of the band's time.
void plan_set_seconds(Plan *plan, double seconds);

// A station with a call, strength, fading and fist of its own, within the scene's ranges.
Station plan_draw_station(const Scene *scene, FistKind fist, Range wpm, Random *random);
