// A recording's container, opened: frames of one float for each channel.
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "server/sources/byte_stream.h"
#include "server/sources/raw_format.h"

typedef struct Frames Frames;

struct Frames {
    double rate_hz; // frames a second; 0 if the container does not say
    int channels;
    int64_t count; // 0 if unknown; may be an estimate
    bool known_iq; // the container says that its two channels are I and Q
    bool lossy;    // the codec does not keep the phase between channels
    // Gives up to `count` frames. Returns how many: 0 at the end, -1 on failure.
    ssize_t (*read)(Frames *frames, float *values, size_t count, Problem *problem);
    void (*destroy)(Frames *frames);
};

// In all of these, the stream must outlive the frames.

// Samples with no header.
Frames *raw_frames_create(ByteStream *stream, RawFormat format);

// A KiwiSDR WAV file, which has many data chunks. NULL if the stream is not one.
Frames *kiwi_frames_create(ByteStream *stream);

// Whatever libsndfile reads. NULL on failure.
Frames *sndfile_frames_create(ByteStream *stream, Problem *problem);
