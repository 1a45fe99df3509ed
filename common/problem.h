// Why something failed, in one line for the user: the cause, then the fix.
#pragma once

#include <stdbool.h>

typedef struct {
    char text[512]; // longer messages are cut
} Problem;

// Always false, so that a caller can `return problem_set(...)`.
bool problem_set(Problem *problem, const char *format, ...) __attribute__((format(printf, 2, 3)));
