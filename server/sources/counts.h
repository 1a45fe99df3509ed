// Arithmetic on counts of bytes and samples.
#pragma once

#include <stddef.h>
#include <stdint.h>

// The limit may be the length of a file or a gap, which need not fit a size_t.
static inline size_t at_most(size_t count, uint64_t limit) {
    return count < limit ? count : (size_t)limit;
}
