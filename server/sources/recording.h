// A file or a pipe of IQ or audio, as a source. Its memory does not depend on its length.
#pragma once

#include <stdatomic.h>

#include "server/sources/raw_format.h"
#include "server/sources/source.h"

enum {
    RECORDING_MAX_FILES = 10000
};

typedef struct {
    const char *path;               // "-" is standard input; must outlive the source
    const char *const *later_paths; // the files that continue it, in order
    size_t later_count;             // 0: those that its header names
    RawFormat format;               // RAW_NONE: go by the extension, or else by the header
    double rate_hz;                 // 0: the file's
    double center_hz;               // 0: the file's, if it has one
    int64_t start_utc_ms;           // likewise
    bool audio;                     // two channels are audio, whatever they look like
    bool iq;                        // two channels are I and Q, whatever they look like
    bool swap_iq;                   // Q comes first
    const atomic_bool *stop;        // once set, it ends, even in a wait for a pipe; may be NULL
} RecordingSettings;

// NULL on failure.
Source *recording_open(const RecordingSettings *settings, Problem *problem);
