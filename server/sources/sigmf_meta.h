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
    double utc_s;          // of its first sample; only the first capture's is read
    int64_t header_bytes;  // in the file just before it
} SigmfCapture;

typedef struct {
    SampleLayout layout;        // only 32-bit floats are written
    bool paired_reals;          // two channels of real samples, which may be audio
    char dataset[NAME_MAX + 1]; // the samples' file, if it has another name
    int64_t trailing_bytes;     // in the file after the samples
    double rate_hz;             // 0 if not stated
    double center_hz;           // 0 if not stated
    bool simulated;
    size_t capture_count;
    SigmfCapture *captures;
} SigmfMeta;

// Takes a zeroed `meta`. Release its captures with free(), after a failure too.
bool sigmf_meta_read(const char *path, SigmfMeta *meta, Problem *problem);

// Replaces the file in one step, so that a crash leaves the old one or the new.
bool sigmf_meta_write(const char *path, const SigmfMeta *meta, Problem *problem);
