#include "server/sources/raw_format.h"

#include <endian.h>
#include <string.h>
#include <strings.h>

typedef void Converter(const uint8_t *restrict bytes, size_t count, float *restrict values);

static void convert_f32(const uint8_t *restrict bytes, size_t count, float *restrict values) {
    for (size_t i = 0; i < count; i++) {
        uint32_t bits = 0;
        memcpy(&bits, bytes + i * sizeof bits, sizeof bits);
        bits = le32toh(bits);
        memcpy(values + i, &bits, sizeof bits);
    }
}

static void convert_s16(const uint8_t *restrict bytes, size_t count, float *restrict values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = (float)(int16_t)(bytes[2 * i] | bytes[2 * i + 1] << 8) / 32768.0f;
    }
}

static void convert_s8(const uint8_t *restrict bytes, size_t count, float *restrict values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = (float)(int8_t)bytes[i] / 128.0f;
    }
}

static void convert_u8(const uint8_t *restrict bytes, size_t count, float *restrict values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = ((float)bytes[i] - 127.5f) / 128.0f;
    }
}

const char *const RAW_FORMAT_NAMES[RAW_FORMAT_COUNT + 1] = {
    [RAW_CF32] = "cf32", [RAW_CS16] = "cs16", [RAW_CS8] = "cs8", [RAW_CU8] = "cu8",
    [RAW_F32] = "f32",   [RAW_S16] = "s16",   [RAW_U8] = "u8",
};

static const struct {
    int channels;
    size_t value_bytes;
    Converter *convert;
} LAYOUTS[RAW_FORMAT_COUNT] = {
    [RAW_CF32] = {2, 4, convert_f32}, [RAW_CS16] = {2, 2, convert_s16},
    [RAW_CS8] = {2, 1, convert_s8},   [RAW_CU8] = {2, 1, convert_u8},
    [RAW_F32] = {1, 4, convert_f32},  [RAW_S16] = {1, 2, convert_s16},
    [RAW_U8] = {1, 1, convert_u8},
};

RawFormat raw_format_of_path(const char *path) {
    const char *dot = strrchr(path, '.');
    for (int format = 0; dot && format < RAW_FORMAT_COUNT; format++) {
        if (strcasecmp(dot + 1, RAW_FORMAT_NAMES[format]) == 0) {
            return format;
        }
    }
    return RAW_NONE;
}

int raw_format_channels(RawFormat format) {
    return LAYOUTS[format].channels;
}

size_t raw_format_frame_bytes(RawFormat format) {
    return (size_t)LAYOUTS[format].channels * LAYOUTS[format].value_bytes;
}

void raw_format_convert(RawFormat format, const uint8_t *restrict bytes, size_t frame_count,
                        float *restrict values) {
    LAYOUTS[format].convert(bytes, frame_count * (size_t)LAYOUTS[format].channels, values);
}
