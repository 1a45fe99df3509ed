// A simulated hand on a key: it sends one text at a time, as its own clock is stepped.
#pragma once

#include "server/robot/script.h"
#include "server/synth/keyed_text.h"

// Start it zeroed, and do not move it while it is busy.
typedef struct {
    Script script;
    KeyedText keying;
    KeyedMark mark; // the present one, or the next
    double now_s;
    bool busy;
} Hand;

void hand_start(Hand *hand, const Alphabet *alphabet, const char *text, const FistTiming *fist);

// Whether the key is down after the step.
bool hand_step(Hand *hand, double step_s);
