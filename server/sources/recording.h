// A file or a pipe of IQ or audio, as a source. Its memory does not depend on its length.
#pragma once

#include <stdatomic.h>

#include "server/sources/raw_format.h"
#include "server/sources/source.h"

typedef struct {
    const char *path;        // "-" is standard input; must outlive the source
    RawFormat format;        // RAW_NONE: go by the extension, or else by the header
    double rate_hz;          // 0: the header's
    double center_hz;        // 0 if unknown
    bool audio;              // two channels are audio, whatever they look like
    bool iq;                 // two channels are I and Q, whatever they look like
    bool swap_iq;            // Q comes first
    const atomic_bool *stop; // set by another thread to end a wait for a pipe; may be NULL
} RecordingSettings;

// NULL on failure.
Source *recording_open(const RecordingSettings *settings, Problem *problem);
