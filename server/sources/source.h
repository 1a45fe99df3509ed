// Anything that gives samples: a radio, a recording, a pipe or the demo band.
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "common/problem.h"

enum {
    SOURCE_NAME_BYTES = 256,
    SOURCE_FORMAT_BYTES = 96,
    SOURCE_ORIGINS_BYTES = 256,
};

// What a read gives in place of a count.
enum {
    SOURCE_READ_ENDED = 0,
    SOURCE_READ_FAILED = -1,
    SOURCE_READ_IDLE = -2, // a radio had nothing for a moment; read again
};

typedef struct {
    char name[SOURCE_NAME_BYTES];       // without folders, because clients see it
    char format[SOURCE_FORMAT_BYTES];   // in words, such as "stereo audio (equal channels)"
    char origins[SOURCE_ORIGINS_BYTES]; // where a file says what is known of it; may be empty
    double rate_hz;                     // samples a second
    double center_hz;                   // 0 if unknown
    double duration_s;                  // 0 if unknown or endless
    int64_t start_utc_ms;               // of the first sample of a recording; 0 if unknown
    bool audio;                         // real samples: the imaginary part is 0
    bool simulated;                     // nothing in it was on the air
    bool self_paced;                    // reading waits for the samples, as from a pipe
} SourceInfo;

typedef struct Source Source;

struct Source {
    SourceInfo info;
    bool lost; // the last read counted samples that are missing, and filled in nothing
    // Gives up to `count` finite samples. Returns how many, or a SOURCE_READ value.
    ssize_t (*read)(Source *source, float complex *samples, size_t count, Problem *problem);
    void (*destroy)(Source *source);
};
