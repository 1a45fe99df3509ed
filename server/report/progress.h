// A progress bar on stderr, if that is a terminal.
#pragma once

#include <stdbool.h>

typedef struct {
    bool enabled;
    bool shown;       // the bar is on the screen
    double total_s;   // of input; 0 if unknown
    double started_s; // on the monotonic clock, like the next
    double last_drawn_s;
} Progress;

Progress progress_start(double total_s, bool wanted);

// Redraws ten times a second at most.
void progress_update(Progress *progress, double done_s);

// Call before writing anything else to the terminal.
void progress_erase(Progress *progress);
