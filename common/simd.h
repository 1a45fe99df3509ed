// Vector code that one portable binary picks at run time.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

// Compiles a function once for each instruction set; the loader picks the widest that runs.
// ARM needs no choice: NEON is always there. ThreadSanitizer cannot run before the loader's pick.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__) && !defined(BRASS_PLAIN_VECTORS)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif

#define ALWAYS_INLINE static inline __attribute__((always_inline))

// Sums run in this many fixed lanes, so that every instruction set gives the same bits.
enum {
    LANES = 16
};

ALWAYS_INLINE int whole_lanes(int count) {
    return (count + LANES - 1) / LANES * LANES;
}

// Unlike fmaxf() and fminf(), these are single instructions.
ALWAYS_INLINE float larger(float a, float b) {
    return a > b ? a : b;
}

ALWAYS_INLINE float smaller(float a, float b) {
    return a < b ? a : b;
}

ALWAYS_INLINE float clamp(float value, float low, float high) {
    return smaller(larger(value, low), high);
}

ALWAYS_INLINE int max_int(int a, int b) {
    return a > b ? a : b;
}

ALWAYS_INLINE int min_int(int a, int b) {
    return a < b ? a : b;
}

ALWAYS_INLINE int nearest_int(float positive) {
    return (int)(2 * positive + 1) / 2;
}

// The natural logarithm of a positive number, to 0.001.
ALWAYS_INLINE float fast_log(float value) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    float fraction = (float)(bits & 0x7fffff) * 0x1p-23F;
    float octaves = (float)((bits >> 23) - 127);
    return 0.6931472F * octaves +
           fraction * (0.9874545F + fraction * (-0.4084110F + fraction * 0.1141037F));
}

ALWAYS_INLINE float sum_lanes(float lanes[LANES]) {
    for (int i = 0; i < LANES / 2; i++) {
        lanes[i] += lanes[i + LANES / 2];
    }
    for (int i = 0; i < LANES / 4; i++) {
        lanes[i] += lanes[i + LANES / 4];
    }
    return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
}

ALWAYS_INLINE float max_lanes(float lanes[LANES]) {
    for (int i = 0; i < LANES / 2; i++) {
        lanes[i] = larger(lanes[i], lanes[i + LANES / 2]);
    }
    for (int i = 0; i < LANES / 4; i++) {
        lanes[i] = larger(lanes[i], lanes[i + LANES / 4]);
    }
    return larger(larger(lanes[0], lanes[2]), larger(lanes[1], lanes[3]));
}

// Starts to bring memory into the cache. A band's channels do not all fit in it.
ALWAYS_INLINE void prefetch(const void *memory, size_t bytes) {
    enum {
        LINE_BYTES = 64
    };
    for (size_t at = 0; at < bytes; at += LINE_BYTES) {
        __builtin_prefetch((const char *)memory + at, 0, 2);
    }
}

// Keeps a loop over LANES whole until the vectoriser sees it.
// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares the name
#define EACH_LANE(lane) _Pragma("GCC unroll 1") for (int lane = 0; (lane) < LANES; (lane)++)
