// How alike two calls are.
#pragma once

#include <stdbool.h>

// The fewest characters to change, add or drop. Each text has at most CALL_MAX_LENGTH.
int call_distance(const char *a, const char *b);

// Whether one may be a damaged or cut-off copy of the other.
bool calls_resemble(const char *a, const char *b);
