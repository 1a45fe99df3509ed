#include "server/sources/raw_format.h"

#include <string.h>
#include <strings.h>

#include "common/memory.h"

const char *const RAW_FORMAT_NAMES[RAW_FORMAT_COUNT + 1] = {
    [RAW_CF32] = "cf32", [RAW_CS16] = "cs16", [RAW_CS8] = "cs8", [RAW_CU8] = "cu8",
    [RAW_F32] = "f32",   [RAW_S16] = "s16",   [RAW_U8] = "u8",   [RAW_CF64] = "cf64",
    [RAW_CS32] = "cs32", [RAW_CS24] = "cs24", [RAW_F64] = "f64", [RAW_S32] = "s32",
    [RAW_S24] = "s24",   [RAW_S8] = "s8",
};

static const struct {
    int channels;
    SampleEncoding encoding;
    int bytes;
} LAYOUTS[RAW_FORMAT_COUNT] = {
    [RAW_CF32] = {2, SAMPLE_FLOAT, 4},  [RAW_F32] = {1, SAMPLE_FLOAT, 4},
    [RAW_CF64] = {2, SAMPLE_FLOAT, 8},  [RAW_F64] = {1, SAMPLE_FLOAT, 8},
    [RAW_CS32] = {2, SAMPLE_SIGNED, 4}, [RAW_S32] = {1, SAMPLE_SIGNED, 4},
    [RAW_CS24] = {2, SAMPLE_SIGNED, 3}, [RAW_S24] = {1, SAMPLE_SIGNED, 3},
    [RAW_CS16] = {2, SAMPLE_SIGNED, 2}, [RAW_S16] = {1, SAMPLE_SIGNED, 2},
    [RAW_CS8] = {2, SAMPLE_SIGNED, 1},  [RAW_S8] = {1, SAMPLE_SIGNED, 1},
    [RAW_CU8] = {2, SAMPLE_DONGLE, 1},  [RAW_U8] = {1, SAMPLE_DONGLE, 1},
};

// What GNU Radio and UHD call them.
static const struct {
    const char *extension;
    RawFormat format;
} ALIASES[] = {{"cfile", RAW_CF32}, {"fc32", RAW_CF32}, {"sc16", RAW_CS16}, {"sc8", RAW_CS8}};

RawFormat raw_format_of_path(const char *path) {
    const char *dot = strrchr(path, '.');
    for (int format = 0; dot && format < RAW_FORMAT_COUNT; format++) {
        if (strcasecmp(dot + 1, RAW_FORMAT_NAMES[format]) == 0) {
            return format;
        }
    }
    for (size_t i = 0; dot && i < COUNT_OF(ALIASES); i++) {
        if (strcasecmp(dot + 1, ALIASES[i].extension) == 0) {
            return ALIASES[i].format;
        }
    }
    return RAW_NONE;
}

SampleLayout raw_format_layout(RawFormat format) {
    return (SampleLayout){LAYOUTS[format].channels,
                          {.encoding = LAYOUTS[format].encoding, .bytes = LAYOUTS[format].bytes}};
}
