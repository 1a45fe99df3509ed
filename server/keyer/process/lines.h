// The key and PTT lines, on one device or two.
#pragma once

#include "server/keyer/drivers/driver.h"

typedef struct {
    Driver *output;
    Driver *ptt_output; // may be NULL
} Lines;

bool lines_open(Lines *lines, const KeyerSettings *settings, Problem *problem);

// Lifts them first.
void lines_close(Lines *lines, double now_s);

bool lines_set(const Lines *lines, Line line, bool on, double at_s, Problem *problem);

// Key up, then PTT off. It tries every line, whichever fails.
bool lines_lift(const Lines *lines, double now_s, Problem *problem);
