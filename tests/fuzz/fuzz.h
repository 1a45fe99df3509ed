// What the fuzz targets share.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/problem.h"

// Unlike assert(), it holds in every build type.
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

_Noreturn void fuzz_fail(const char *condition, const char *file, int line);

// The bytes as a string; release it with free().
char *fuzz_string(const uint8_t *data, size_t size);

// Writes a file in the process's own temporary folder. The path holds until the next call.
const char *fuzz_save(const char *name, const void *data, size_t size);

// Formats the line, so that the sanitizers see its arguments, and drops it.
void fuzz_log(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Takes a problem that started empty: whatever failed must have said why.
void fuzz_require_reason(bool succeeded, const Problem *problem);
