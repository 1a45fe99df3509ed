#include <stdlib.h>

#include "common/memory.h"
#include "server/sources/frames.h"

enum {
    BUFFER_BYTES = 1 << 16
};

typedef struct {
    Frames frames;
    ByteStream *stream;
    RawFormat format;
    uint8_t buffer[BUFFER_BYTES];
} RawFrames;

static ssize_t read_raw(Frames *frames, float *values, size_t count, Problem *problem) {
    RawFrames *self = (RawFrames *)frames;
    size_t frame_bytes = raw_format_frame_bytes(self->format);
    size_t wanted_bytes = count * frame_bytes < BUFFER_BYTES ? count * frame_bytes : BUFFER_BYTES;
    size_t got = byte_stream_read(self->stream, self->buffer, wanted_bytes) / frame_bytes;
    raw_format_convert(self->format, self->buffer, got, values);
    return byte_stream_check(self->stream, problem) ? (ssize_t)got : -1;
}

static void destroy_raw(Frames *frames) {
    free(frames);
}

Frames *raw_frames_create(ByteStream *stream, RawFormat format) {
    RawFrames *self = allocate(1, sizeof *self);
    int64_t size = byte_stream_size(stream);
    self->frames = (Frames){
        .channels = raw_format_channels(format),
        .count = size > 0 ? size / (int64_t)raw_format_frame_bytes(format) : 0,
        .known_iq = raw_format_channels(format) == 2,
        .read = read_raw,
        .destroy = destroy_raw,
    };
    self->stream = stream;
    self->format = format;
    byte_stream_seek(stream, 0);
    return &self->frames;
}
