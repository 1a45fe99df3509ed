// Anything that gives samples: a recording, a pipe or the demo band.
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#include "common/problem.h"

enum {
    SOURCE_NAME_BYTES = 256,
    SOURCE_FORMAT_BYTES = 96,
};

typedef struct {
    char name[SOURCE_NAME_BYTES];     // without folders, because clients see it
    char format[SOURCE_FORMAT_BYTES]; // in words, such as "stereo audio (equal channels)"
    double rate_hz;                   // samples a second
    double center_hz;                 // 0 if unknown
    double duration_s;                // 0 if unknown or endless
    bool audio;                       // real samples: the imaginary part is 0
    bool simulated;                   // nothing in it was on the air
    bool self_paced;                  // reading waits for the samples, as from a pipe
} SourceInfo;

typedef struct Source Source;

struct Source {
    SourceInfo info;
    // Gives up to `count` finite samples. Returns how many: 0 at the end, -1 on failure.
    ssize_t (*read)(Source *source, float complex *samples, size_t count, Problem *problem);
    void (*destroy)(Source *source);
};
