// The channels of one receiver, in order of frequency: which to open, and which to close.
#pragma once

#include "server/receiver/channel.h"

typedef struct {
    Channel **all;
    int count;
    uint64_t opened; // ever
    int capacity;
    int limit;        // beyond it, one opens only in place of a far weaker one
    float least_peak; // no channel's is lower, as far as is known in this round
} Channels;

void channels_start(Channels *channels, double rate_hz);
void channels_stop(Channels *channels);

// Marks the weakest channels beyond `most` as closing, and returns how many. 0 lifts the limit.
int channels_limit(Channels *channels, int most);

// The index of the first channel at or above a frequency.
int channels_find(const Channels *channels, double offset_hz);

// A carrier stands out here: opens a channel for it, unless it has one.
void channels_hear(Channels *channels, const Filterbank *bank, const Carrier *carrier);

// Marks idle and doubled channels as closing, and gives each its share of the band.
void channels_arrange(Channels *channels, int64_t frame);

// Frees those that were closing.
void channels_sweep(Channels *channels);
