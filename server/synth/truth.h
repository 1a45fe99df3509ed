// What was sent on a simulated band. The caller checks the stream for write errors.
#pragma once

#include <stdio.h>

#include "server/synth/plan.h"

enum {
    TRUTH_MAX_SECONDS = 3600 // beyond it, one station's text could outgrow an expectation
};

// A file for `brass replay --expect`, with each station described in a comment.
void truth_write_expectations(const Plan *plan, FILE *out);

// One JSON object a line for each over, frequency by frequency, with the time of every letter.
void truth_write_log(const Plan *plan, FILE *out);
