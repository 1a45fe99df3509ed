// When a key was down.
#pragma once

#include <stdint.h>

enum {
    KEYING_MARKS = 192
};

typedef struct {
    int64_t down; // the first sample with the key down
    int64_t up;   // the first after it with the key up
    float power;  // on the stream's scale, summed in phase; 0 where it has not been measured
} Mark;

typedef struct {
    Mark marks[KEYING_MARKS]; // in order of time
    int count;
} Keying;

// What a keying holds between two samples.
typedef struct {
    int marks;     // in whole or in part
    int64_t first; // where the first of them starts
    float down;    // samples with the key down
    float energy;  // their powers, summed
} KeyingSum;

// When it is full, the older half is forgotten.
void keying_add(Keying *keying, Mark mark);

// Forgets the marks that end after `sample`.
void keying_cut(Keying *keying, int64_t sample);

KeyingSum keying_sum(const Keying *keying, int64_t from, int64_t to);

// The samples in which both keys are down, the other's marks being `slack` longer at each end.
float keying_overlap(const Keying *one, const Keying *other, int slack, int64_t from, int64_t to);
