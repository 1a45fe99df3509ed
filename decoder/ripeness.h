// When enough has been heard after a letter to make it final.
#pragma once

#include "decoder/senders.h"

enum {
    LONGEST_TAIL = 1800 // samples left undecided: 7 s, which fits in a window
};

typedef struct {
    int letters; // of the reading that can be made final
    bool paused; // the over ends with them
} Ripeness;

Ripeness ripeness_of(const Choice *choice, const Stretch *stretch);
