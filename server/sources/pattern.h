// Finds a POSIX extended regular expression in a short text, in either letter case.
#pragma once

#include <stdbool.h>

enum {
    PATTERN_MAX_GROUPS = 8,
    PATTERN_GROUP_BYTES = 32, // a longer group is cut
};

typedef struct {
    char groups[PATTERN_MAX_GROUPS][PATTERN_GROUP_BYTES]; // from the first bracket on
    const char *rest;                                     // of the text, after the match
} PatternMatch;

// The pattern must be a string literal. `match` may be NULL.
bool pattern_find(const char *pattern, const char *text, PatternMatch *match);
