// A recording's container, opened: frames of one float for each channel.
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "server/sources/byte_stream.h"
#include "server/sources/facts.h"
#include "server/sources/recording.h"

enum {
    FRAMES_MAX_CHANNELS = 2
};

typedef struct Frames Frames;

struct Frames {
    Facts facts;
    int channels;
    int64_t count;      // gaps included; 0 if unknown; may be an estimate
    uint64_t gap_count; // frames that one file says are missing from it
    size_t file_count;
    bool piped;  // it cannot be opened a second time
    bool ragged; // raw samples that end inside a frame
    bool lossy;  // the codec does not keep the phase between channels
    bool sigmf;
    bool lost; // the last read counted frames that are missing, and filled in nothing
    // Gives up to `count` frames. Returns how many: 0 at the end, -1 on failure.
    ssize_t (*read)(Frames *frames, float *values, size_t count, Problem *problem);
    void (*destroy)(Frames *frames);
};

// All that take a problem return NULL on failure.

// The settings' recording, with every file that continues it.
Frames *joined_frames_open(const RecordingSettings *settings, Problem *problem);

// One file, whose facts come from the settings, else from its header, else from its name.
Frames *container_open(const char *path, const RecordingSettings *settings, Problem *problem);

// Whether the path is either file of a SigMF pair, and the settings do not ask for raw samples.
bool sigmf_is_named(const char *path, const RecordingSettings *settings);
Frames *sigmf_frames_open(const char *path, const RecordingSettings *settings, Problem *problem);

// On success, these take over the stream.
Frames *raw_frames_create(ByteStream *stream, SampleLayout layout);
Frames *wav_frames_create(ByteStream *stream, Problem *problem);
Frames *sndfile_frames_create(ByteStream *stream, Problem *problem);

bool wav_is_in(ByteStream *stream);

// A read of uncompressed frames from where the stream is. A frame cut short is dropped.
ssize_t frames_read_samples(ByteStream *stream, SampleLayout layout, float *values, size_t count,
                            Problem *problem);
