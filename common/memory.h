// Allocation that cannot fail: every table has a limit, so running out of memory ends the program.
#pragma once

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

// Zeroed, aligned for any vector instruction, and released with free().
void *allocate(size_t count, size_t size) __attribute__((malloc, returns_nonnull));

// As realloc(): what is added is neither zeroed nor specially aligned.
void *reallocate(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));
