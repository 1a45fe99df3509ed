// Layouts of samples with no header. All are little-endian; those that start with "c" are I, Q
// pairs.
#pragma once

#include "server/sources/sample_type.h"

typedef enum {
    RAW_NONE = -1,
    RAW_CF32,
    RAW_CS16,
    RAW_CS8,
    RAW_CU8,
    RAW_F32,
    RAW_S16,
    RAW_U8,
    RAW_CF64,
    RAW_CS32,
    RAW_CS24,
    RAW_F64,
    RAW_S32,
    RAW_S24,
    RAW_S8,
    RAW_FORMAT_COUNT,
} RawFormat;

// Indexed by RawFormat; ends with NULL.
extern const char *const RAW_FORMAT_NAMES[RAW_FORMAT_COUNT + 1];

// The format that a path's extension names, in either case, or RAW_NONE.
RawFormat raw_format_of_path(const char *path);

SampleLayout raw_format_layout(RawFormat format);
