// Holds the events of a replay against the calls and text that a file says they should have.
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "common/problem.h"
#include "proto/event.h"

enum {
    EXPECT_MAX_FILE_BYTES = 16 << 20
};

typedef struct Expect Expect;

// Takes the text of an expectations file. NULL on failure: the problem then starts "line N: " if
// one line is at fault, and the caller adds the file's name.
Expect *expect_create(const char *text, Problem *problem);
void expect_destroy(Expect *expect);

// Takes every event of the replay, in order. Memory does not grow with its length.
void expect_add(Expect *expect, const Event *event);

// The line and frequency of the first expectation that a recording of this range cannot meet.
// False if there is none.
bool expect_find_beyond(const Expect *expect, double low_hz, double high_hz, size_t *line,
                        double *freq_hz);

// Writes what differs and a one-line verdict. True if every expectation was met.
bool expect_report(const Expect *expect, FILE *out);
