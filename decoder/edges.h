// The ticks at which the key may have moved: only those where the evidence turns, so that a clear
// signal costs very little.
#pragma once

#include "decoder/evidence.h"

typedef struct {
    int16_t tick;
    bool may_rise;
    bool may_fall;
} Edge;

typedef struct {
    Edge all[MAX_TICKS + 1]; // in order of time
    int count;
} Edges;

void edges_find(Edges *edges, const Evidence *evidence, float dit_ticks);
