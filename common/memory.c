#include "common/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    VECTOR_BYTES = 64,
    HUGE_PAGE_BYTES = 2 << 20,
};

static _Noreturn void out_of_memory(void) {
    (void)fputs("brass: out of memory; free some, or skim a narrower band\n", stderr);
    _Exit(EXIT_FAILURE);
}

static size_t whole_vectors(size_t count, size_t size) {
    if (size != 0 && count > (SIZE_MAX - VECTOR_BYTES) / size) {
        out_of_memory();
    }
    return (count * size / VECTOR_BYTES + 1) * VECTOR_BYTES;
}

void *allocate(size_t count, size_t size) {
    size_t bytes = whole_vectors(count, size);
    size_t alignment = bytes < HUGE_PAGE_BYTES ? VECTOR_BYTES : HUGE_PAGE_BYTES;
    void *memory = NULL;
    if (posix_memalign(&memory, alignment, bytes) != 0) {
        out_of_memory();
    }
    if (alignment == HUGE_PAGE_BYTES) {
        (void)madvise(memory, bytes, MADV_HUGEPAGE); // far fewer page faults, where it is allowed
    }
    return memset(memory, 0, bytes);
}

void *reallocate(void *memory, size_t count, size_t size) {
    void *moved = realloc(memory, whole_vectors(count, size));
    if (!moved) {
        out_of_memory();
    }
    return moved;
}
