// The best score of every way through timed marks and gaps along the Morse tree, in nats.
#pragma once

#include <stdbool.h>

#include "decoder/evidence.h"
#include "decoder/fist.h"
#include "decoder/tree.h"

enum {
    MAX_EDGES = MAX_TICKS / 2,
    MAX_LENGTH = 512, // ticks of the longest segment that is scored by its length
    WAYS = 4,         // earlier edges that are tried at once
};

#define JUNK (-9.F)         // for a mark that is no Morse, of any length
#define FIRST_LETTER (-3.F) // for starting to send

typedef struct {
    float scores[MAX_LENGTH]; // by length in ticks, up to one past the longest
    int longest;
} Lengths;

typedef struct {
    int tick;
    int falls_before;
    float best_start; // for a mark that is no Morse, from this or any earlier rise
} Rise;

typedef struct {
    int tick;
    int rises_before;
    float letter;      // the best score with a letter ending here
    float junk;        // and with a mark that is no Morse ending here
    float best_letter; // of this and all earlier falls
    float best_junk;
} Fall;

// What may come before a segment: a row of scores, one for each lane, at each edge. Both arrays
// have WAYS entries before their first, which lie too far back to count.
typedef struct {
    int *ticks;
    float *rows;
} Origins;

// The scores at rises are less the evidence so far, so that those at falls need only add it.
typedef struct {
    Tree tree;
    const Evidence *evidence;
    Lengths lengths[LETTER_GAP + 1];
    Lengths cut_off[DAH + 1]; // for a mark that the window's end cuts off
    bool follows_letter;
    Rise rises[MAX_EDGES];
    Fall falls[MAX_EDGES];
    int rise_count;
    int fall_count;
    int paused_falls; // those more than a word gap before the last rise
    alignas(
        64) float after_letter[MAX_TICKS + MAX_LENGTH + LANES]; // for starting one, at each tick
    float gaps[LANES + MAX_LENGTH + LANES]; // the scores of gaps between letters, with margins
    Origins at_rise;
    Origins carry_on; // at falls: the branches that more elements may follow
    float *at_fall;   // for each fall and branch
} Trellis;

Trellis *trellis_create(const Alphabet *alphabet);
void trellis_destroy(Trellis *trellis);

// With `follows_letter`, one ended at the evidence's first tick. Otherwise a pause came before.
void trellis_fill(Trellis *trellis, const Evidence *evidence, const Fist *fist,
                  bool follows_letter);

ALWAYS_INLINE float score_of_length(const Lengths *lengths, int ticks) {
    return lengths->scores[min_int(ticks, lengths->longest + 1)];
}

ALWAYS_INLINE float length_score(const Trellis *trellis, SegmentKind kind, int ticks) {
    return score_of_length(&trellis->lengths[kind], ticks);
}

ALWAYS_INLINE const Lengths *mark_lengths(const Trellis *trellis, SegmentKind kind, int fall_tick) {
    return fall_tick == trellis->evidence->window->count ? &trellis->cut_off[kind]
                                                         : &trellis->lengths[kind];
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
