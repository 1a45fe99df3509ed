// Guesses which name a mistyped one meant. Letter case does not count, and "_" is "-".
#pragma once

#include <stdbool.h>

typedef struct {
    const char *typed;
    const char *best; // NULL while no name is near enough
    bool exact;
    int edits; // that a name must beat
} Guess;

Guess spelling_start(const char *typed);

// True if this name is the best so far.
bool spelling_offer(Guess *guess, const char *name);

bool spelling_is_same(const char *one, const char *other);
