// Measures a sender's speed and spacing from the lengths of the latest marks and gaps.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum {
    RHYTHM_MEMORY = 64 // marks, and as many gaps: about four words
};

typedef struct {
    double seconds[RHYTHM_MEMORY]; // a ring
    size_t count;                  // ever added
} Lengths;

// Start it zeroed.
typedef struct {
    Lengths marks;
    Lengths gaps;
} Rhythm;

// Lengths are in dits. What has not been seen is 0.
typedef struct {
    double wpm;
    double dah;
    double element_gap;
    double letter_gap;
    double word_gap;
} RhythmReport;

void rhythm_add(Rhythm *rhythm, bool mark, double seconds);
RhythmReport rhythm_report(const Rhythm *rhythm);
