// The best score of every way through timed marks and gaps along the Morse tree, in nats.
#pragma once

#include <stdbool.h>

#include "decoder/evidence.h"
#include "decoder/fist.h"
#include "decoder/tree.h"

enum {
    MAX_EDGES = MAX_TICKS / 2,
    MAX_LENGTH = 512, // ticks of the longest segment that is scored by its length
};

#define JUNK (-9.F)         // for a mark that is no Morse, of any length
#define FIRST_LETTER (-3.F) // for starting to send

typedef struct {
    float scores[MAX_LENGTH];
    int shortest;
    int longest;
} Lengths;

typedef struct {
    int tick;
    int falls_before;
    float best_start; // for a mark that is no Morse, from this or any earlier rise
    float promise;    // the best of its lanes, with the chance of a letter that starts so
} Rise;

typedef struct {
    int tick;
    int rises_before;
    float promise;     // as in a rise
    float letter;      // the best score with a letter ending here
    float junk;        // and with a mark that is no Morse ending here
    float best_letter; // of this and all earlier falls
    float best_junk;
} Fall;

// The rows of scores that lead to an edge, and what each gains on the way.
typedef struct {
    int rows[MAX_LENGTH];
    float gains[MAX_LENGTH];
    float promises[MAX_LENGTH]; // the best that each can give
    float best;
    int count;
} Ways;

// The scores at rises are less the evidence so far, so that those at falls need only add it.
typedef struct {
    Tree tree;
    const Evidence *evidence;
    Lengths lengths[LETTER_GAP + 1];
    bool follows_letter;
    Ways ways[2]; // to the edge being added
    Rise rises[MAX_EDGES];
    Fall falls[MAX_EDGES];
    float letter_ends[LANES + MAX_TICKS + 1]; // each fall's `letter`, by its tick plus LANES
    float gaps_backwards[MAX_LENGTH];         // the scores of gaps between letters, shortest last
    float lead;                               // the best score so far that leaves the key up
    int paused_falls;                         // those more than a word gap before the last rise
    int rise_count;
    int fall_count;
    float *at_rise;  // for each rise and lane
    float *at_fall;  // for each fall and branch
    float *carry_on; // for each fall and lane: the branches that more elements may follow
} Trellis;

Trellis *trellis_create(const Alphabet *alphabet);
void trellis_destroy(Trellis *trellis);

// With `follows_letter`, one ended at the evidence's first tick. Otherwise a pause came before.
void trellis_fill(Trellis *trellis, const Evidence *evidence, const Fist *fist,
                  bool follows_letter);

ALWAYS_INLINE float length_score(const Trellis *trellis, SegmentKind kind, int ticks) {
    const Lengths *lengths = &trellis->lengths[kind];
    if (ticks > lengths->longest) {
        return kind == LETTER_GAP ? fist_pause_score() : NEVER;
    }
    return ticks < lengths->shortest ? NEVER : lengths->scores[ticks];
}

// A mark that the window cuts off may yet grow to any length.
ALWAYS_INLINE float mark_score(const Trellis *trellis, SegmentKind kind, int from, int to) {
    float score = length_score(trellis, kind, to - from);
    bool cut_off = to == trellis->evidence->window->count;
    return cut_off && 2 * (to - from) < trellis->lengths[kind].longest ? larger(score, -1) : score;
}

ALWAYS_INLINE float opening_score(const Trellis *trellis, int tick) {
    int gap = tick - trellis->evidence->first;
    return trellis->follows_letter ? length_score(trellis, LETTER_GAP, gap) : FIRST_LETTER;
}

// `count` is a multiple of LANES.
ALWAYS_INLINE float best_sum(const float *scores, const float *chances, int count) {
    float best[LANES];
    EACH_LANE(lane) {
        best[lane] = NEVER;
    }
    for (int at = 0; at < count; at += LANES) {
        EACH_LANE(lane) {
            best[lane] = larger(best[lane], scores[at + lane] + chances[at + lane]);
        }
    }
    return max_lanes(best);
}
