// Lists such as "direct_samp=2, biastee=true", in which drivers take their settings.
#pragma once

#include <stddef.h>

#include "common/problem.h"

enum {
    PAIRS_MAX = 32,
    PAIR_TEXT_BYTES = 128,
};

typedef struct {
    size_t count;
    struct {
        char key[PAIR_TEXT_BYTES];
        char value[PAIR_TEXT_BYTES];
    } at[PAIRS_MAX];
} Pairs;

// Keeps their order, which matters to some drivers. NULL is an empty list.
bool pairs_parse(const char *text, Pairs *pairs, Problem *problem);
