// How one value of a sample is stored.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    SAMPLE_FLOAT,
    SAMPLE_SIGNED,
    SAMPLE_UNSIGNED, // zero is half the range
    SAMPLE_DONGLE,   // one unsigned byte with zero at 127.5, as from an RTL-SDR
} SampleEncoding;

typedef struct {
    SampleEncoding encoding;
    int bytes; // 1 to 4 for an integer; 4 or 8 for a float
    bool big_endian;
} SampleType;

typedef struct {
    int channels; // 0: no layout
    SampleType type;
} SampleLayout;

// Integers are scaled to ±1.
void sample_type_convert(SampleType type, const uint8_t *restrict bytes, size_t count,
                         float *restrict values);

// Makes 0 of each value that is no number, or absurdly large.
void sample_values_tame(float *values, size_t count);

static inline size_t sample_layout_frame_bytes(SampleLayout layout) {
    return (size_t)layout.channels * (size_t)layout.type.bytes;
}

static inline uint64_t little_endian(const uint8_t *bytes, int count) {
    uint64_t value = 0;
    for (int i = 0; i < count; i++) {
        value |= (uint64_t)bytes[i] << 8 * i;
    }
    return value;
}
