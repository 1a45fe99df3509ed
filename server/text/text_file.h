// Reads the text files that people type or download: call lists, tables, expectations.
#pragma once

#include "common/problem.h"

enum {
    TEXT_FILE_MAX_BYTES = 16 << 20
};

// The whole text, as text_decode() gives it; release it with free(). NULL on failure.
char *text_file_read(const char *path, Problem *problem);

typedef bool TextParser(const char *text, void *target, Problem *problem);

// Reads and parses a file, and puts its name before the parser's problem.
bool text_file_parse(const char *path, TextParser *parse, void *target, Problem *problem);
