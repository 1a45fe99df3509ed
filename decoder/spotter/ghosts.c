#include "decoder/spotter/ghosts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "decoder/spotter/phrases.h"

// Longer finds ghosts whose edges are blurred, and takes more chance meetings for ghosts.
#define MAX_LAG_S 0.2
// Lower finds stronger ghosts, and drops one side of a true pair, such as two linked beacons.
#define MIN_POWER_RATIO 2.0F

struct HearingSet {
    CallText calls[GHOST_SET_HEARINGS];
    Sending sendings[GHOST_SET_HEARINGS];
    size_t next; // the oldest
};

void ghosts_release(Ghosts *ghosts) {
    for (size_t i = 0; i < GHOST_SETS; i++) {
        free(ghosts->sets[i]);
        ghosts->sets[i] = NULL;
    }
}

void ghosts_hear(Ghosts *ghosts, const CallText *call, const Sending *sending) {
    HearingSet **slot = &ghosts->sets[call_text_hash(call) % GHOST_SETS];
    if (!*slot) {
        *slot = allocate(1, sizeof(HearingSet));
    }
    HearingSet *set = *slot;
    set->calls[set->next] = *call;
    set->sendings[set->next] = *sending;
    set->next = (set->next + 1) % GHOST_SET_HEARINGS;
}

bool ghosts_has_source(const Ghosts *ghosts, const CallText *call, const Sending *sending) {
    const HearingSet *set = ghosts->sets[call_text_hash(call) % GHOST_SETS];
    for (size_t i = 0; set && i < GHOST_SET_HEARINGS; i++) {
        const Sending *other = &set->sendings[i];
        if (memcmp(&set->calls[i], call, sizeof(*call)) == 0 && !same_sender(other, sending) &&
            fabs(other->end_s - sending->end_s) < MAX_LAG_S &&
            other->power > MIN_POWER_RATIO * sending->power) {
            return true;
        }
    }
    return false;
}
