#include "server/sources/sample_type.h"

#include <endian.h>
#include <float.h>
#include <math.h>
#include <string.h>

// Above 32-bit integers stored as floats, and low enough that no power overflows.
static const float MAX_VALUE = 1e10f;

static void convert_f32(const uint8_t *restrict bytes, size_t count, bool big_endian,
                        float *restrict values) {
    for (size_t i = 0; i < count; i++) {
        uint32_t bits = 0;
        memcpy(&bits, bytes + i * sizeof bits, sizeof bits);
        bits = big_endian ? be32toh(bits) : le32toh(bits);
        memcpy(values + i, &bits, sizeof bits);
    }
}

static void convert_f64(const uint8_t *restrict bytes, size_t count, bool big_endian,
                        float *restrict values) {
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, bytes + i * sizeof bits, sizeof bits);
        bits = big_endian ? be64toh(bits) : le64toh(bits);
        double value = 0;
        memcpy(&value, &bits, sizeof bits);
        values[i] = fabs(value) <= FLT_MAX ? (float)value : NAN;
    }
}

static void convert_s16(const uint8_t *restrict bytes, size_t count, float *restrict values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = (float)(int16_t)(bytes[2 * i] | bytes[2 * i + 1] << 8) / 32768.0f;
    }
}

static void convert_dongle(const uint8_t *restrict bytes, size_t count, float *restrict values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = ((float)bytes[i] - 127.5f) / 128.0f;
    }
}

// Shifts each value to the top of 32 bits, where all widths have one sign bit and one scale.
static inline void convert_integers(SampleType type, int width, const uint8_t *restrict bytes,
                                    size_t count, float *restrict values) {
    uint32_t offset = type.encoding == SAMPLE_UNSIGNED ? 1U << 31 : 0;
    for (size_t i = 0; i < count; i++, bytes += width) {
        uint32_t bits = 0;
        for (int byte = 0; byte < width; byte++) {
            bits = bits >> 8 | (uint32_t)bytes[type.big_endian ? width - 1 - byte : byte] << 24;
        }
        values[i] = (float)(int32_t)(bits ^ offset) * 0x1p-31f;
    }
}

void sample_type_convert(SampleType type, const uint8_t *restrict bytes, size_t count,
                         float *restrict values) {
    if (type.encoding == SAMPLE_FLOAT) {
        (type.bytes == 4 ? convert_f32 : convert_f64)(bytes, count, type.big_endian, values);
    } else if (type.encoding == SAMPLE_DONGLE) {
        convert_dongle(bytes, count, values);
    } else if (type.encoding == SAMPLE_SIGNED && type.bytes == 2 && !type.big_endian) {
        convert_s16(bytes, count, values);
    } else if (type.bytes == 1) {
        // A constant width lets the loop vectorise, which the fastest radios need.
        convert_integers(type, 1, bytes, count, values);
    } else {
        convert_integers(type, type.bytes, bytes, count, values);
    }
}

void sample_values_tame(float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        values[i] = fabsf(values[i]) <= MAX_VALUE ? values[i] : 0; // false for NaN too
    }
}
