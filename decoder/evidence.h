// How much likelier each tick is with the key down than with it up, in nats. Nothing is decided
// here: the evidence for a mark is the sum over its ticks.
#pragma once

#include "decoder/gain.h"
#include "decoder/keying.h"
#include "decoder/window.h"

// A mark, in ticks.
typedef struct {
    int down;
    int up;
} Run;

typedef struct {
    Ticks sum_re; // of the window, over its span
    Ticks sum_im;
    Ticks sum_weight;
    Ticks keyed; // 1 within the marks that the carrier is learnt from
    Gain gain;
    Ticks each;             // the evidence at each tick
    Ticks total;            // the same, summed from `first` up to each tick, and up to the end
    Ticks power;            // of the envelope
    Run runs[KEYING_MARKS]; // the marks of `keyed` from `first` on
    int run_count;
    const Window *window;
    int first;    // the tick from which there is evidence; those before only show the carrier
    float missed; // as gain_track() gave it
} Evidence;

// From the envelope alone, with no marks to learn the carrier from.
void evidence_start(Evidence *evidence, const Window *window, int first);

// Again, from the carrier in some marks. Those of `settled` count before `first`; it may be NULL.
void evidence_refine(Evidence *evidence, const Keying *settled, const Keying *guessed);

// The best scores up to each tick, if any rhythm were as good as another.
typedef struct {
    float up[MAX_TICKS + 1];   // with the key left up
    float down[MAX_TICKS + 1]; // with it down, less the evidence so far
} FreeScores;

// Returns the score of the whole.
float evidence_score_freely(const Evidence *evidence, FreeScores *scores);

// The keying that scores so.
void evidence_free_keying(const Evidence *evidence, const FreeScores *scores, Keying *keying);

// The evidence for some marks, in all.
float evidence_for(const Evidence *evidence, const Mark *marks, int count);

// The carrier's mean power within some marks, on the stream's scale.
float evidence_power(const Evidence *evidence, const Mark *marks, int count);

// The noise between the marks of the last refinement, over what the weights expect.
float evidence_excess_noise(const Evidence *evidence);
