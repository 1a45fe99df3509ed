// One sender's timing, learnt as it is heard. Lengths are in samples.
#pragma once

#include <stdbool.h>

#include "common/simd.h"
#include "decoder/keying.h"

typedef enum {
    DIT,
    DAH,
    ELEMENT_GAP,
    LETTER_GAP,
    WORD_GAP,
    SEGMENT_KINDS,
} SegmentKind;

enum {
    ELEMENT_KINDS = LETTER_GAP, // the kinds within a letter
    FIST_SPACES = 32,           // gaps between letters that are remembered
};

typedef struct {
    float mean[SEGMENT_KINDS];                 // of the log of each kind's length
    float variance[SEGMENT_KINDS];             // of the same
    float doubt[ELEMENT_KINDS][ELEMENT_KINDS]; // covariance of the errors in those means
    float heard[ELEMENT_KINDS];                // segments that each variance rests on
    float spaces[FIST_SPACES];                 // a ring: log of their length in dits
    int space_count;                           // ever added
} Fist;

// An average fist, at about this speed.
void fist_start(Fist *fist, float dit);

// The dit, within a factor of two of `near`, that best explains some marks.
// `fit` gets how well: above 0 is better than no rhythm at all.
float fist_guess_dit(const Keying *keying, float near, float *fit);

void fist_learn_element(Fist *fist, SegmentKind kind, float length);
void fist_learn_space(Fist *fist, float length);

// Sorts the spaces into letter and word gaps. Call it after a round of learning.
void fist_settle(Fist *fist);

// The mean of a dit and the gap after it, which heavy or light keying does not change.
float fist_dit(const Fist *fist);
float fist_length(const Fist *fist, SegmentKind kind);

// Whether two fists are about as fast.
bool fist_is_like(const Fist *one, const Fist *other);

// Log chances of segments 0 to `count` - 1 ticks long; `count` is a multiple of LANES.
// For LETTER_GAP they are those of any gap between letters, word gaps and pauses included.
void fist_score(const Fist *fist, SegmentKind kind, int stride, int count, float *scores);

// The log chance of a pause: what the scores of gaps between letters level out at.
float fist_pause_score(void);

// The chance that a gap between letters is a word gap or longer.
float fist_space_probability(const Fist *fist, float length);
