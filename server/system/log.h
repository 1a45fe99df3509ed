// Messages for the user, one line each on stderr.
#pragma once

#include "common/problem.h"

enum {
    LOG_MAX_LINE_BYTES = 1024 // a longer line is cut
};

void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Always EXIT_FAILED, so that a command can `return log_failure(&problem)`.
int log_failure(const Problem *problem);
