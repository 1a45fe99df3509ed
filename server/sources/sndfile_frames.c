#include <fcntl.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "common/memory.h"
#include "server/sources/frames.h"

// libsndfile needs a size, so a pipe is given one that no recording reaches.
static const sf_count_t PIPE_SIZE_BYTES = (sf_count_t)1 << 50;

enum {
    MP3_TAG_BYTES = 128
};

typedef struct {
    Frames frames;
    ByteStream *stream;
    SNDFILE *file;
} SndfileFrames;

static sf_count_t stream_size(void *stream) {
    int64_t size = byte_stream_size(stream);
    return size == BYTE_STREAM_UNKNOWN_SIZE ? PIPE_SIZE_BYTES : size;
}

static sf_count_t stream_tell(void *stream) {
    return byte_stream_tell(stream);
}

static sf_count_t stream_seek(sf_count_t offset, int whence, void *stream) {
    sf_count_t origin = whence == SEEK_CUR   ? stream_tell(stream)
                        : whence == SEEK_END ? stream_size(stream)
                                             : 0;
    if (offset < -origin || offset > PIPE_SIZE_BYTES) {
        return -1;
    }
    byte_stream_seek(stream, origin + offset);
    return stream_tell(stream);
}

static sf_count_t stream_read(void *bytes, sf_count_t count, void *stream) {
    // The MP3 decoder gives up unless it can look for a tag at the very end, so show it a blank.
    if (count == MP3_TAG_BYTES && stream_tell(stream) == PIPE_SIZE_BYTES - MP3_TAG_BYTES) {
        memset(bytes, 0, MP3_TAG_BYTES);
        return count;
    }
    return count > 0 ? (sf_count_t)byte_stream_read(stream, bytes, (size_t)count) : 0;
}

static bool is_lossy(int format) {
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_VORBIS:
    case SF_FORMAT_OPUS:
    case SF_FORMAT_MPEG_LAYER_I:
    case SF_FORMAT_MPEG_LAYER_II:
    case SF_FORMAT_MPEG_LAYER_III:
    case SF_FORMAT_IMA_ADPCM:
    case SF_FORMAT_MS_ADPCM:
        return true;
    default:
        return false;
    }
}

static ssize_t read_sndfile(Frames *frames, float *values, size_t count, Problem *problem) {
    SndfileFrames *self = (SndfileFrames *)frames;
    sf_count_t got = sf_readf_float(self->file, values, (sf_count_t)count);
    if (!byte_stream_check(self->stream, problem)) {
        return -1;
    }
    if (got <= 0 && sf_error(self->file) != SF_ERR_NO_ERROR) {
        problem_set(problem, "%s is damaged: %s", byte_stream_name(self->stream),
                    sf_strerror(self->file));
        return -1;
    }
    return got;
}

static void destroy_sndfile(Frames *frames) {
    SndfileFrames *self = (SndfileFrames *)frames;
    (void)sf_close(self->file);
    byte_stream_close(self->stream);
    free(frames);
}

static void explain_refusal(const ByteStream *stream, Problem *problem) {
    const char *name = byte_stream_name(stream);
    if (!byte_stream_check(stream, problem)) {
        return;
    }
    const char *dot = strrchr(name, '.');
    if (dot && strcasecmp(dot, ".sigmf") == 0) {
        problem_set(problem,
                    "%s is a SigMF archive; unpack it with 'tar xf', and name a file in it", name);
        return;
    }
    // The second is how libsndfile reports a file that only starts like MP3, as UTF-16 text does.
    if (sf_error(NULL) == SF_ERR_UNRECOGNISED_FORMAT || strstr(sf_strerror(NULL), "a pipe?")) {
        problem_set(problem,
                    "%s is not a WAV, FLAC, Ogg or MP3 recording; for raw samples, give --format "
                    "and --rate",
                    name);
    } else {
        problem_set(problem, "%s has a damaged or unsupported header: %s", name, sf_strerror(NULL));
    }
}

// The MP3 decoder writes its own remarks to stderr, and libsndfile has no way to turn them off.
static SNDFILE *open_quietly(ByteStream *stream, SF_INFO *info) {
    SF_VIRTUAL_IO io = {
        .get_filelen = stream_size, .seek = stream_seek, .read = stream_read, .tell = stream_tell};
    int saved = dup(STDERR_FILENO);
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    bool muted = saved >= 0 && nowhere >= 0 && dup2(nowhere, STDERR_FILENO) >= 0;
    SNDFILE *file = sf_open_virtual(&io, SFM_READ, info, stream);
    if (muted) {
        (void)dup2(saved, STDERR_FILENO);
    }
    (void)close(nowhere);
    (void)close(saved);
    return file;
}

Frames *sndfile_frames_create(ByteStream *stream, Problem *problem) {
    SF_INFO info = {0};
    byte_stream_seek(stream, 0);
    SNDFILE *file = open_quietly(stream, &info);
    if (!file) {
        explain_refusal(stream, problem);
        return NULL;
    }
    bool counted = byte_stream_size(stream) > 0 && info.frames > 0 && info.frames < PIPE_SIZE_BYTES;
    SndfileFrames *self = allocate(1, sizeof *self);
    self->frames = (Frames){
        .facts.rate_hz.value = info.samplerate,
        .channels = info.channels,
        .count = counted ? info.frames : 0,
        .lossy = is_lossy(info.format),
        .read = read_sndfile,
        .destroy = destroy_sndfile,
    };
    self->stream = stream;
    self->file = file;
    return &self->frames;
}
