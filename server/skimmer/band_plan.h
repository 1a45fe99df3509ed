// The ranges in which no channel opens: where data modes crowd out Morse, and the user's own.
#pragma once

#include <stddef.h>

#include "server/receiver/receiver.h"

enum {
    BAND_PLAN_MAX_RANGES = 256
};

// All zero skips nothing.
typedef struct {
    size_t count;
    FrequencyRange skipped[BAND_PLAN_MAX_RANGES];
} BandPlan;

// FT8, FT4 and WSPR.
void band_plan_skip_data_segments(BandPlan *plan);

// Takes lines such as "skip 7040k-7060k" and "decode 7047k-7051k". A later line wins.
bool band_plan_apply(BandPlan *plan, const char *text, Problem *problem);
