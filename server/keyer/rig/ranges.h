// The frequencies on which keying is allowed: "7000k-7040k, 14M-14.07M".
#pragma once

#include <stddef.h>

#include "common/problem.h"

enum {
    RANGES_MAX = 32
};

typedef struct {
    size_t count;
    double low_hz[RANGES_MAX];
    double high_hz[RANGES_MAX];
} Ranges;

// NULL gives none.
bool ranges_parse(const char *text, Ranges *ranges, Problem *problem);
bool ranges_contain(const Ranges *ranges, double freq_hz);
