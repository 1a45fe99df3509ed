// What a station is doing, from the words round the copies of its call.
#pragma once

#include "decoder/spotter/consensus.h"

typedef struct {
    SpotKind kind;
    float evidence;  // for that kind: 1 is one plain cue, such as CQ before the call
    Sending sending; // the station's own, not that of another who sent its call
} Role;

// Takes the earlier copies of all calls near the frequency. False if nothing shows that the station
// itself was heard.
bool role_find(const Verdict *verdict, const Copy *const *near, size_t near_count, Role *role);
