#include "decoder/spotter/demands.h"

#include <string.h>

#include "decoder/spotter/beacons.h"

// What a call needs beside a similar one, and on a carrier that another station is running on.
#define LOOK_ALIKE_CONFIDENCE 0.999F
#define LOOK_ALIKE_COPIES 3
#define TAKEOVER_EVIDENCE 2.0F

typedef struct {
    float confidence;        // that the call is right
    float single_confidence; // the same, if it was heard only once
    size_t listed_copies;    // hearings of a call that is in a list
    size_t unlisted_copies;  // and of any other
    size_t damaged_copies;   // and of one that was never read whole
} Demand;

static const Demand DEMANDS[] = {
    [VALIDATION_MINIMAL] = {0.8F, 0.9F, 1, 1, 1},
    [VALIDATION_NORMAL] = {0.98F, 0.99F, 1, 2, 3},
    [VALIDATION_AGGRESSIVE] = {0.995F, 1, 2, 3, 4},
    [VALIDATION_PARANOID] = {0.9995F, 1, 3, 4, 6},
};

static bool was_read_whole(const Verdict *verdict) {
    for (size_t i = 0; i < verdict->count; i++) {
        if (strcmp(verdict->copies[i]->reading.text, verdict->call.text) == 0) {
            return true;
        }
    }
    return false;
}

bool demands_met(const SpotterSettings *settings, const CallPrior *prior, const Verdict *verdict,
                 const Role *role) {
    const char *call = verdict->call.text;
    // An NCDXF beacon sends its call once in three minutes.
    bool expected =
        call_list_covers(settings->watched, call) ||
        (beacon_is_ncdxf_frequency(role->sending.freq_hz) && beacon_is_ncdxf_call(call));
    const Demand *demand = &DEMANDS[expected ? VALIDATION_MINIMAL : settings->validation];
    size_t copies =
        call_prior_is_listed(prior, call) ? demand->listed_copies : demand->unlisted_copies;
    if (verdict->count < demand->damaged_copies && !was_read_whole(verdict)) {
        return false;
    }
    if (verdict->count == 1) {
        return copies == 1 && (role->evidence >= 1 || expected) &&
               verdict->confidence >= demand->single_confidence;
    }
    return verdict->count >= copies && verdict->confidence >= demand->confidence;
}

bool demands_met_beside(const SpotLog *log, const Verdict *verdict, const Role *role) {
    Precedent precedent = spot_log_consult(log, &verdict->call, role->kind, &role->sending);
    if (precedent.look_alike &&
        (verdict->count < LOOK_ALIKE_COPIES || verdict->confidence < LOOK_ALIKE_CONFIDENCE)) {
        return false;
    }
    if (precedent.occupied && role->kind == SPOT_CQ && role->evidence < TAKEOVER_EVIDENCE) {
        return false;
    }
    return !precedent.spotted;
}
