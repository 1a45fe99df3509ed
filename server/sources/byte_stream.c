#include "server/sources/byte_stream.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/memory.h"
#include "server/sources/counts.h"

enum {
    STOP_CHECK_MS = 100,
    SKIP_BYTES = 1 << 12,
};

struct ByteStream {
    const atomic_bool *stop;
    int descriptor;
    int error;                              // errno of the first failed read
    int64_t size;                           // bytes, or BYTE_STREAM_UNKNOWN_SIZE
    int64_t position;                       // of the next byte to give
    int64_t pipe_offset;                    // bytes taken from the pipe so far
    uint8_t *head;                          // the pipe's first bytes; NULL for a file
    uint8_t latest[BYTE_STREAM_BACK_BYTES]; // from the pipe, each at its offset modulo the size
    char name[];
};

const char *byte_stream_name_of(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

ByteStream *byte_stream_open(const char *path, const atomic_bool *stop, Problem *problem) {
    bool standard_input = strcmp(path, "-") == 0;
    const char *name = byte_stream_name_of(path);
    if (standard_input && isatty(STDIN_FILENO)) {
        problem_set(problem, "standard input is a terminal; pipe samples in, or name a file");
        return NULL;
    }
    int descriptor =
        standard_input ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        problem_set(problem, "cannot open %s: %s", name, strerror(errno));
        return NULL;
    }
    struct stat status;
    bool regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    ByteStream *stream = allocate(1, sizeof *stream + strlen(name) + 1);
    *stream = (ByteStream){
        .stop = stop,
        .descriptor = descriptor,
        .size = regular ? status.st_size : BYTE_STREAM_UNKNOWN_SIZE,
        .head = regular ? NULL : allocate(BYTE_STREAM_HEAD_BYTES, 1),
    };
    memcpy(stream->name, name, strlen(name) + 1);
    return stream;
}

void byte_stream_close(ByteStream *stream) {
    (void)close(stream->descriptor);
    free(stream->head);
    free(stream);
}

const char *byte_stream_name(const ByteStream *stream) {
    return stream->name;
}

int64_t byte_stream_size(const ByteStream *stream) {
    return stream->size;
}

static size_t note_result(ByteStream *stream, ssize_t result) {
    if (result < 0 && stream->error == 0) {
        stream->error = errno;
    }
    return result < 0 ? 0 : (size_t)result;
}

static size_t take_from_pipe(ByteStream *stream, uint8_t *bytes, size_t count) {
    struct pollfd input = {.fd = stream->descriptor, .events = POLLIN};
    while (!(stream->stop && atomic_load(stream->stop))) {
        int ready = poll(&input, 1, STOP_CHECK_MS);
        ssize_t result = ready > 0 ? read(stream->descriptor, bytes, count) : ready;
        bool retry = ready == 0 || (result < 0 && (errno == EINTR || errno == EAGAIN));
        if (!retry) {
            size_t taken = note_result(stream, result);
            for (size_t i = taken - at_most(taken, BYTE_STREAM_BACK_BYTES); i < taken; i++) {
                stream->latest[(stream->pipe_offset + (int64_t)i) % BYTE_STREAM_BACK_BYTES] =
                    bytes[i];
            }
            stream->pipe_offset += (int64_t)taken;
            return taken;
        }
    }
    return 0;
}

static size_t read_pipe(ByteStream *stream, uint8_t *bytes, size_t count) {
    if (stream->position >= BYTE_STREAM_HEAD_BYTES) {
        int64_t behind = stream->pipe_offset - stream->position;
        if (behind > 0 && behind <= BYTE_STREAM_BACK_BYTES) {
            *bytes = stream->latest[stream->position % BYTE_STREAM_BACK_BYTES];
            return 1;
        }
        return behind == 0 ? take_from_pipe(stream, bytes, count) : 0;
    }
    while (stream->pipe_offset <= stream->position) {
        size_t room = (size_t)(BYTE_STREAM_HEAD_BYTES - stream->pipe_offset);
        if (take_from_pipe(stream, stream->head + stream->pipe_offset, room) == 0) {
            return 0;
        }
    }
    size_t kept = at_most(BYTE_STREAM_HEAD_BYTES, (uint64_t)stream->pipe_offset);
    count = at_most(count, kept - (size_t)stream->position);
    memcpy(bytes, stream->head + stream->position, count);
    return count;
}

static size_t read_file(ByteStream *stream, uint8_t *bytes, size_t count) {
    return note_result(
        stream, TEMP_FAILURE_RETRY(pread(stream->descriptor, bytes, count, stream->position)));
}

size_t byte_stream_read(ByteStream *stream, void *bytes, size_t count) {
    size_t done = 0;
    while (done < count) {
        uint8_t *rest = (uint8_t *)bytes + done;
        size_t part = stream->head ? read_pipe(stream, rest, count - done)
                                   : read_file(stream, rest, count - done);
        if (part == 0) {
            break;
        }
        done += part;
        stream->position += (int64_t)part;
    }
    return done;
}

void byte_stream_seek(ByteStream *stream, int64_t position) {
    stream->position = position < 0 ? 0 : position;
}

bool byte_stream_skip_to(ByteStream *stream, int64_t position) {
    uint8_t skipped[SKIP_BYTES];
    for (int64_t left = 0; stream->head && (left = position - stream->position) > 0;) {
        if (!byte_stream_read(stream, skipped, left < SKIP_BYTES ? (size_t)left : SKIP_BYTES)) {
            return false;
        }
    }
    byte_stream_seek(stream, position);
    return true;
}

int64_t byte_stream_tell(const ByteStream *stream) {
    return stream->position;
}

bool byte_stream_check(const ByteStream *stream, Problem *problem) {
    return stream->error == 0 ||
           problem_set(problem, "cannot read %s: %s", stream->name, strerror(stream->error));
}
