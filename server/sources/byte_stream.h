// The bytes of a file or a pipe. A pipe's first bytes are kept, so that its header can be read
// twice.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/problem.h"

enum {
    BYTE_STREAM_HEAD_BYTES = 1 << 20, // how far into a pipe one may go and still come back
    BYTE_STREAM_BACK_BYTES = 64,      // how far back one may step anywhere in a pipe
    BYTE_STREAM_UNKNOWN_SIZE = -1,
};

typedef struct ByteStream ByteStream;

// "-" is standard input. Setting `*stop` ends a wait for a pipe; it may be NULL. NULL on failure.
ByteStream *byte_stream_open(const char *path, const atomic_bool *stop, Problem *problem);
void byte_stream_close(ByteStream *stream);

// The path, or "standard input".
const char *byte_stream_name_of(const char *path);
const char *byte_stream_name(const ByteStream *stream);

// BYTE_STREAM_UNKNOWN_SIZE for a pipe.
int64_t byte_stream_size(const ByteStream *stream);

// Short only at the end, on failure, or at a place in a pipe that cannot be reached.
size_t byte_stream_read(ByteStream *stream, void *bytes, size_t count);

void byte_stream_seek(ByteStream *stream, int64_t position);

// Like a seek, but a pipe is read up to there. False if it ends first.
bool byte_stream_skip_to(ByteStream *stream, int64_t position);

int64_t byte_stream_tell(const ByteStream *stream);

// False if a read has failed.
bool byte_stream_check(const ByteStream *stream, Problem *problem);
