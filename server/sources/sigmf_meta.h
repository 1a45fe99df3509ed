// The JSON half of a SigMF recording. A gap is a new capture, whose `core:global_index` has run
// ahead of its `core:sample_start`.
#pragma once

#include <limits.h>
#include <stdint.h>

#include "common/problem.h"
#include "server/sources/raw_format.h"

#define SIGMF_DATA_EXTENSION ".sigmf-data"
#define SIGMF_META_EXTENSION ".sigmf-meta"

enum {
    SIGMF_MAX_CAPTURES = 10000,
    SIGMF_MAX_META_BYTES = 16 << 20,
};

typedef struct {
    uint64_t sample_start; // samples in the file before it
    uint64_t lost_before;  // samples missing from the file before it, all gaps together
    double utc_s;          // of its first sample; only written
} SigmfCapture;

typedef struct {
    RawFormat format;
    double rate_hz;   // 0 if not stated
    double center_hz; // 0 if not stated
    bool simulated;
    size_t capture_count;
    SigmfCapture captures[SIGMF_MAX_CAPTURES];
} SigmfMeta;

// Takes a zeroed `meta`.
bool sigmf_meta_read(const char *path, SigmfMeta *meta, Problem *problem);

// Replaces the file in one step, so that a crash leaves the old one or the new.
bool sigmf_meta_write(const char *path, const SigmfMeta *meta, Problem *problem);
