#include "server/sources/byte_stream.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/memory.h"

enum {
    STOP_CHECK_MS = 100
};

struct ByteStream {
    const char *name;
    const atomic_bool *stop;
    int descriptor;
    int error;           // errno of the first failed read
    int64_t size;        // bytes, or BYTE_STREAM_UNKNOWN_SIZE
    int64_t position;    // of the next byte to give
    int64_t pipe_offset; // bytes taken from the pipe so far
    uint8_t *head;       // the pipe's first bytes; NULL for a file
};

ByteStream *byte_stream_open(const char *path, const atomic_bool *stop, Problem *problem) {
    bool standard_input = strcmp(path, "-") == 0;
    const char *name = standard_input ? "standard input" : path;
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
    ByteStream *stream = allocate(1, sizeof *stream);
    *stream = (ByteStream){
        .name = name,
        .stop = stop,
        .descriptor = descriptor,
        .size = regular ? status.st_size : BYTE_STREAM_UNKNOWN_SIZE,
        .head = regular ? NULL : allocate(BYTE_STREAM_HEAD_BYTES, 1),
    };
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

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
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
            stream->pipe_offset += (int64_t)taken;
            return taken;
        }
    }
    return 0;
}

static size_t read_pipe(ByteStream *stream, uint8_t *bytes, size_t count) {
    if (stream->position >= BYTE_STREAM_HEAD_BYTES) {
        return stream->position == stream->pipe_offset ? take_from_pipe(stream, bytes, count) : 0;
    }
    while (stream->pipe_offset <= stream->position) {
        size_t room = (size_t)(BYTE_STREAM_HEAD_BYTES - stream->pipe_offset);
        if (take_from_pipe(stream, stream->head + stream->pipe_offset, room) == 0) {
            return 0;
        }
    }
    size_t kept = smaller((size_t)stream->pipe_offset, BYTE_STREAM_HEAD_BYTES);
    count = smaller(count, kept - (size_t)stream->position);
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

int64_t byte_stream_tell(const ByteStream *stream) {
    return stream->position;
}

bool byte_stream_check(const ByteStream *stream, Problem *problem) {
    return stream->error == 0 ||
           problem_set(problem, "cannot read %s: %s", stream->name, strerror(stream->error));
}
