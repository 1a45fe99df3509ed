#include "server/text/text_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/text/text_encoding.h"

enum {
    FIRST_READ_BYTES = 1 << 16
};

// Stops a little past the limit, so that an endless file cannot fill memory.
static char *read_bytes(FILE *file, size_t *size) {
    char *bytes = NULL;
    *size = 0;
    for (size_t capacity = FIRST_READ_BYTES;; capacity *= 2) {
        bytes = reallocate(bytes, capacity + 1, 1);
        *size += fread(bytes + *size, 1, capacity + 1 - *size, file);
        if (*size <= capacity || *size > TEXT_FILE_MAX_BYTES) {
            return bytes;
        }
    }
}

char *text_file_read(const char *path, Problem *problem) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        problem_set(problem, "cannot open %s: %s", path, strerror(errno));
        return NULL;
    }
    size_t size = 0;
    char *bytes = read_bytes(file, &size);
    char *text = NULL;
    if (ferror(file)) {
        problem_set(problem, "cannot read %s: %s", path, strerror(errno));
    } else if (size > TEXT_FILE_MAX_BYTES) {
        problem_set(problem, "%s is over the %d MiB limit for a text file; check the name", path,
                    TEXT_FILE_MAX_BYTES >> 20);
    } else {
        text = text_decode(bytes, size);
        if (!text) {
            problem_set(problem, "%s is not plain text; save it as UTF-8", path);
        }
    }
    (void)fclose(file);
    free(bytes);
    return text;
}

bool text_file_parse(const char *path, TextParser *parse, void *target, Problem *problem) {
    char *text = text_file_read(path, problem);
    if (!text) {
        return false;
    }
    Problem cause;
    bool parsed = parse(text, target, &cause);
    free(text);
    return parsed || problem_set(problem, "%s: %s", path, cause.text);
}
