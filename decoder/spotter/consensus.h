// The one call that best explains a new copy together with earlier ones, and how sure that is.
#pragma once

#include "decoder/spotter/match.h"

enum {
    CONSENSUS_MAX_COPIES = 10
};

typedef struct {
    CallText call;
    float confidence;                         // 0 to 1, against all rival calls and against none
    const Copy *copies[CONSENSUS_MAX_COPIES]; // those that are of this call, newest first
    size_t count;
} Verdict;

// Working space. Set the first two fields.
typedef struct {
    const Spelling *spelling;
    const CallPrior *prior;
    const Copy *copies[CONSENSUS_MAX_COPIES];
    Match matches[CONSENSUS_MAX_COPIES];
    double scales[CONSENSUS_MAX_COPIES]; // turn a match into the odds that the copy is of the call
    size_t count;
    double most_prior; // of any call on this frequency
    double clutter;    // 1, plus the earlier copies that no call explains
} Consensus;

// The earlier copies come newest first, and may be of any stations. False if no call fits.
bool consensus_find(Consensus *consensus, const Copy *newest, const Copy *const *earlier,
                    size_t earlier_count, Verdict *verdict);
