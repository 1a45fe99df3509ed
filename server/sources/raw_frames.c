#include <stdlib.h>

#include "common/memory.h"
#include "server/sources/counts.h"
#include "server/sources/frames.h"

enum {
    BUFFER_BYTES = 1 << 16
};

typedef struct {
    Frames frames;
    ByteStream *stream;
    SampleLayout layout;
} RawFrames;

ssize_t frames_read_samples(ByteStream *stream, SampleLayout layout, float *values, size_t count,
                            Problem *problem) {
    uint8_t bytes[BUFFER_BYTES];
    size_t frame_bytes = sample_layout_frame_bytes(layout);
    size_t wanted = at_most(count, BUFFER_BYTES / frame_bytes);
    size_t got = byte_stream_read(stream, bytes, wanted * frame_bytes) / frame_bytes;
    sample_type_convert(layout.type, bytes, got * (size_t)layout.channels, values);
    return byte_stream_check(stream, problem) ? (ssize_t)got : -1;
}

static ssize_t read_raw(Frames *frames, float *values, size_t count, Problem *problem) {
    RawFrames *self = (RawFrames *)frames;
    return frames_read_samples(self->stream, self->layout, values, count, problem);
}

static void destroy_raw(Frames *frames) {
    byte_stream_close(((RawFrames *)frames)->stream);
    free(frames);
}

Frames *raw_frames_create(ByteStream *stream, SampleLayout layout) {
    RawFrames *self = allocate(1, sizeof *self);
    int64_t size = byte_stream_size(stream);
    int64_t frame_bytes = (int64_t)sample_layout_frame_bytes(layout);
    self->frames = (Frames){
        .facts.use = layout.channels == 2 ? CHANNELS_IQ : CHANNELS_UNSTATED,
        .channels = layout.channels,
        .count = size > 0 ? size / frame_bytes : 0,
        .ragged = size > 0 && size % frame_bytes != 0,
        .read = read_raw,
        .destroy = destroy_raw,
    };
    self->stream = stream;
    self->layout = layout;
    byte_stream_seek(stream, 0);
    return &self->frames;
}
