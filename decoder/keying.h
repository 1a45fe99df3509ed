// When a key was down.
#pragma once

#include <stdint.h>

enum {
    KEYING_MARKS = 192
};

typedef struct {
    int64_t down; // the first sample with the key down
    int64_t up;   // the first after it with the key up
} Mark;

typedef struct {
    Mark marks[KEYING_MARKS]; // in order of time
    int count;
} Keying;

// When it is full, the older half is forgotten.
void keying_add(Keying *keying, Mark mark);

// Forgets the marks that start at `sample` or later.
void keying_cut(Keying *keying, int64_t sample);

// How alike two keyings are between two samples: 1 if they are the same, about 0 if unrelated.
float keying_likeness(const Keying *one, const Keying *other, int64_t from, int64_t to);

// How many marks lie between two samples, in whole or in part.
int keying_count(const Keying *keying, int64_t from, int64_t to);
