// Reads the text files that people type or download: call lists, tables, expectations.
#pragma once

#include "common/problem.h"

enum {
    TEXT_FILE_MAX_BYTES = 16 << 20
};

// The whole text, without a byte-order mark and with "\n" line ends; release it with free(). NULL
// on failure.
char *text_file_read(const char *path, Problem *problem);
