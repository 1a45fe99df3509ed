// The Morse tree, laid out for vector code: one lane for each code that a further element may
// follow.
#pragma once

#include "decoder/alphabet.h"

enum {
    TREE_ROOT = 0,
    TREE_MAX_LANES = 1 << SYMBOL_MAX_ELEMENTS,
};

#define NEVER (-1e30F) // the log of no chance at all, which can still be added to

// A branch is a lane and one more element: `lane` for a dit, `lanes + lane` for a dah.
typedef struct {
    int lanes;                                 // a multiple of LANES
    int stem[TREE_MAX_LANES];                  // the branch that leads to each lane
    const Symbol *symbols[2 * TREE_MAX_LANES]; // of each branch; NULL where no symbol ends
    float ending[2 * TREE_MAX_LANES];          // log chance that a letter is just this branch
    float passing[2 * TREE_MAX_LANES];         // log chance that a letter starts with it
    float onward[TREE_MAX_LANES];              // log chance that a letter goes on from each lane
} Tree;

void tree_grow(Tree *tree, const Alphabet *alphabet);
