#include "tests/fuzz/fuzz.h"

#include <dirent.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/memory.h"

static char folder[PATH_MAX / 2];

void fuzz_fail(const char *condition, const char *file, int line) {
    (void)fprintf(stderr, "%s:%d: not true: %s\n", file, line, condition);
    abort();
}

char *fuzz_string(const uint8_t *data, size_t size) {
    char *text = reallocate(NULL, size + 1, 1);
    memcpy(text, data, size);
    text[size] = '\0';
    return text;
}

static void remove_folder(void) {
    DIR *files = opendir(folder);
    REQUIRE(files);
    for (const struct dirent *file = NULL; (file = readdir(files));) {
        (void)unlinkat(dirfd(files), file->d_name, 0);
    }
    (void)closedir(files);
    (void)rmdir(folder);
}

const char *fuzz_save(const char *name, const void *data, size_t size) {
    if (!folder[0]) {
        const char *parent = getenv("TMPDIR");
        (void)snprintf(folder, sizeof folder, "%s/brass-fuzz-XXXXXX", parent ? parent : "/tmp");
        REQUIRE(mkdtemp(folder) && atexit(remove_folder) == 0);
    }
    static char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    // Some file systems flush a file that is overwritten, but not a new one.
    (void)unlink(path);
    FILE *file = fopen(path, "wb");
    REQUIRE(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
    return path;
}

void fuzz_log(const char *format, ...) {
    Problem line;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line.text, sizeof line.text, format, arguments);
    va_end(arguments);
}

void fuzz_require_reason(bool succeeded, const Problem *problem) {
    REQUIRE(succeeded || problem->text[0]);
}
