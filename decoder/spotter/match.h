// How well a call explains a copy, summed over every way in which it could have been damaged.
// A result is a likelihood ratio: against the copy being letters of no meaning.
#pragma once

#include "decoder/spotter/copy.h"

enum {
    MATCH_MAX_SLOTS = COPY_MAX_GLYPHS + 2, // the glyphs, and a fade at each end
    MATCH_MAX_NODES = 2 * MATCH_MAX_SLOTS, // one before each slot and one after it
};

// The weights of the steps that a call can take through a copy.
typedef struct {
    size_t nodes;
    float read[MATCH_MAX_SLOTS][CHARACTER_SLOTS];  // a character was read as this slot
    float split[MATCH_MAX_SLOTS][CHARACTER_SLOTS]; // as this slot and the next
    float hole[MATCH_MAX_SLOTS];                   // it is all of the gap after this slot
    float lost[MATCH_MAX_NODES];                   // it left no trace at this node
    float pass[MATCH_MAX_NODES];                   // to the next node with no character
    float start[MATCH_MAX_NODES];                  // the call starts at this node
    float end[MATCH_MAX_NODES];                    // it ends there
} Match;

// The results for every call that is one edit away from another.
typedef struct {
    float changed[CALL_MAX_LENGTH][CHARACTER_SLOTS];   // by position and new character
    float added[CALL_MAX_LENGTH + 1][CHARACTER_SLOTS]; // before that position
    float dropped[CALL_MAX_LENGTH];
} MatchEdits;

void match_prepare(Match *match, const Spelling *spelling, const Copy *copy);

// The call holds only CALL_CHARACTERS.
float match_call(const Match *match, const char *call);
void match_edits(const Match *match, const char *call, MatchEdits *edits);
