// The ticks at which the key may have moved: only those where the evidence turns, so that a clear
// signal costs very little.
#pragma once

#include "decoder/evidence.h"

enum {
    MAY_RISE = 1,
    MAY_FALL = 2
};

typedef struct {
    int ticks[MAX_TICKS + 1];     // in order
    int turns[MAX_TICKS + LANES]; // at each, one or both of the above
    int count;
} Edges;

void edges_find(Edges *edges, const Evidence *evidence, float dit_ticks);
