// The likeliest way through a filled trellis, as marks and letters.
#pragma once

#include "decoder/letter.h"
#include "decoder/trellis.h"

enum {
    PATH_LETTERS = 64 // later ones are left for the next search
};

typedef struct {
    const Symbol *symbol; // NULL for a mark that is no Morse, or a letter still being sent
    int first_mark;
    int marks;
    unsigned dahs; // a bit for each mark, the first lowest
    float score;   // of the path up to its end
    int fall;      // the trellis's edge at which it ends
} PathLetter;

typedef struct {
    Keying keying;
    PathLetter letters[PATH_LETTERS];
    int count;
    float score; // in nats, over noise alone
} Path;

void path_trace(Path *path, const Trellis *trellis);

// Sets the symbol, confidence and alternatives of one of the path's letters.
void path_weigh_letter(const Path *path, const Trellis *trellis, int index, Letter *letter);

// Teaches a fist one letter's elements, and the gap before it unless `previous_up` is negative.
void path_teach(const Path *path, int index, int64_t previous_up, Fist *fist);

// From a letter's first key-down to its last key-up.
Mark path_extent(const Path *path, int index);
