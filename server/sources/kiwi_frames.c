// A KiwiSDR alternates a time stamp and a short data chunk; libsndfile reads only the first of
// them.
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/sources/frames.h"

enum {
    FRAME_BYTES = 4,
    BUFFER_BYTES = 1 << 12,
    CHUNK_HEADER_BYTES = 8,
    WAVE_OFFSET = 8,
    LAYOUT_OFFSET = 16,
    RATE_OFFSET = 24,
    BITS_OFFSET = 34,
    FIRST_STAMP_OFFSET = 36,
    STAMP_CHUNK_BYTES = 18,
    USUAL_DATA_BYTES = 2048,
};

// The size of the format chunk, then: integer samples, two channels.
static const uint8_t LAYOUT[] = {16, 0, 0, 0, 1, 0, 2, 0};

typedef struct {
    Frames frames;
    ByteStream *stream;
    uint32_t data_bytes_left; // in the present chunk
    int64_t next_chunk;       // position of its header
} KiwiFrames;

static uint32_t little_endian(const uint8_t bytes[4]) {
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

// By reading, because a pipe cannot seek.
static bool skip_to(ByteStream *stream, int64_t position) {
    uint8_t skipped[BUFFER_BYTES];
    for (int64_t left = 0; (left = position - byte_stream_tell(stream)) > 0;) {
        if (!byte_stream_read(stream, skipped, left < BUFFER_BYTES ? (size_t)left : BUFFER_BYTES)) {
            return false;
        }
    }
    return true;
}

static bool find_data(KiwiFrames *self) {
    while (self->data_bytes_left < FRAME_BYTES) {
        uint8_t header[CHUNK_HEADER_BYTES];
        if (!skip_to(self->stream, self->next_chunk) ||
            byte_stream_read(self->stream, header, sizeof header) != sizeof header) {
            return false;
        }
        uint32_t size = little_endian(header + 4);
        self->next_chunk = byte_stream_tell(self->stream) + size + size % 2;
        self->data_bytes_left = memcmp(header, "data", 4) == 0 ? size : 0;
    }
    return true;
}

static ssize_t read_kiwi(Frames *frames, float *values, size_t count, Problem *problem) {
    KiwiFrames *self = (KiwiFrames *)frames;
    size_t got = 0;
    if (find_data(self)) {
        uint8_t bytes[BUFFER_BYTES];
        size_t wanted = self->data_bytes_left < BUFFER_BYTES ? self->data_bytes_left : BUFFER_BYTES;
        wanted = wanted / FRAME_BYTES < count ? wanted / FRAME_BYTES : count;
        got = byte_stream_read(self->stream, bytes, wanted * FRAME_BYTES) / FRAME_BYTES;
        self->data_bytes_left -= (uint32_t)(got * FRAME_BYTES);
        raw_format_convert(RAW_CS16, bytes, got, values);
    }
    return byte_stream_check(self->stream, problem) ? (ssize_t)got : -1;
}

static void destroy_kiwi(Frames *frames) {
    free(frames);
}

Frames *kiwi_frames_create(ByteStream *stream) {
    uint8_t header[FIRST_STAMP_OFFSET + 4];
    byte_stream_seek(stream, 0);
    if (byte_stream_read(stream, header, sizeof header) != sizeof header ||
        memcmp(header, "RIFF", 4) != 0 || memcmp(header + WAVE_OFFSET, "WAVEfmt ", 8) != 0 ||
        memcmp(header + LAYOUT_OFFSET, LAYOUT, sizeof LAYOUT) != 0 || header[BITS_OFFSET] != 16 ||
        memcmp(header + FIRST_STAMP_OFFSET, "kiwi", 4) != 0) {
        return NULL;
    }
    byte_stream_seek(stream, FIRST_STAMP_OFFSET);
    int64_t pairs =
        byte_stream_size(stream) / (STAMP_CHUNK_BYTES + CHUNK_HEADER_BYTES + USUAL_DATA_BYTES);
    KiwiFrames *self = allocate(1, sizeof *self);
    self->frames = (Frames){
        .rate_hz = little_endian(header + RATE_OFFSET),
        .channels = 2,
        .count = pairs * (USUAL_DATA_BYTES / FRAME_BYTES),
        .known_iq = true,
        .read = read_kiwi,
        .destroy = destroy_kiwi,
    };
    self->stream = stream;
    self->next_chunk = FIRST_STAMP_OFFSET;
    return &self->frames;
}
