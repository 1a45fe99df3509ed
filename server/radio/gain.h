// A radio's gain as people write it: "auto", "30" or "LNA=24,VGA=10".
#pragma once

#include "server/radio/pairs.h"

typedef struct {
    bool automatic;
    Pairs stages;         // none if the gain is one number
    double db[PAIRS_MAX]; // of each stage, or in the first place that one number
} RadioGain;

bool gain_parse(const char *text, RadioGain *gain, Problem *problem);
