// The ways that people and machines send.
#pragma once

#include "server/synth/keyed_text.h"

typedef enum {
    FIST_MACHINE,    // by the book
    FIST_PADDLE,     // a keyer times the elements, and a person the letter and word gaps
    FIST_STRAIGHT,   // a person times everything
    FIST_BUG,        // a spring times the dits, and a person draws out the dahs
    FIST_FARNSWORTH, // quick letters, far apart
    FIST_HAND,       // a paddle, a straight key or a bug
} FistKind;

// Indexed by kind, and ended by NULL.
extern const char *const FIST_NAMES[];

// One sender's habits. FIST_HAND in `kind` is replaced by the kind that was drawn.
FistTiming fist_draw(FistKind *kind, double wpm, Random *random);
