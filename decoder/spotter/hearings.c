#include "decoder/spotter/hearings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

// Longer finds ghosts whose edges are blurred, and takes more chance meetings for ghosts.
#define MAX_LAG_S 0.2
// Lower finds stronger hearings, and drops one side of a true pair, such as two linked beacons.
#define MIN_POWER_RATIO 2.0F

struct HearingSet {
    CallText calls[SET_HEARINGS];
    Sending sendings[SET_HEARINGS];
    size_t next; // the oldest
};

void hearings_release(Hearings *hearings) {
    for (size_t i = 0; i < HEARING_SETS; i++) {
        free(hearings->sets[i]);
        hearings->sets[i] = NULL;
    }
}

void hearings_add(Hearings *hearings, const CallText *call, const Sending *sending) {
    HearingSet **slot = &hearings->sets[call_text_hash(call) % HEARING_SETS];
    if (!*slot) {
        *slot = allocate(1, sizeof(HearingSet));
    }
    HearingSet *set = *slot;
    set->calls[set->next] = *call;
    set->sendings[set->next] = *sending;
    set->next = (set->next + 1) % SET_HEARINGS;
}

bool hearings_have_stronger(const Hearings *hearings, const CallText *call,
                            const Sending *sending) {
    const HearingSet *set = hearings->sets[call_text_hash(call) % HEARING_SETS];
    for (size_t i = 0; set && i < SET_HEARINGS; i++) {
        const Sending *other = &set->sendings[i];
        if (memcmp(&set->calls[i], call, sizeof(*call)) == 0 && !same_sender(other, sending) &&
            fabs(other->end_s - sending->end_s) < MAX_LAG_S &&
            other->power > MIN_POWER_RATIO * sending->power) {
            return true;
        }
    }
    return false;
}
