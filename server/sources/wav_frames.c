#include <stdlib.h>

#include "common/memory.h"
#include "server/sources/counts.h"
#include "server/sources/frames.h"
#include "server/sources/wav_walk.h"

typedef struct {
    Frames frames;
    WavWalk walk;
    bool ended;
} WavFrames;

static int64_t frames_before(const WavWalk *walk, int64_t end) {
    return (end - byte_stream_tell(walk->stream)) /
           (int64_t)sample_layout_frame_bytes(walk->layout);
}

static ssize_t read_wav(Frames *frames, float *values, size_t count, Problem *problem) {
    WavFrames *self = (WavFrames *)frames;
    WavWalk *walk = &self->walk;
    while (!self->ended && frames_before(walk, walk->chunk_end) <= 0) {
        self->ended = !wav_walk_extend(walk) && !wav_walk_next(walk);
    }
    uint64_t left = self->ended ? 0 : (uint64_t)frames_before(walk, walk->chunk_end);
    return frames_read_samples(walk->stream, walk->layout, values, at_most(count, left), problem);
}

static void destroy_wav(Frames *frames) {
    byte_stream_close(((WavFrames *)frames)->walk.stream);
    free(frames);
}

// Walks a copy to the end of a file, for the length and for tags that follow the samples.
static void survey(WavWalk walk, Frames *frames) {
    int64_t start = byte_stream_tell(walk.stream);
    int64_t size = byte_stream_size(walk.stream);
    do {
        (void)wav_walk_extend(&walk);
        walk.facts.unfinished |= walk.chunk_end > size;
        frames->count += frames_before(&walk, walk.chunk_end < size ? walk.chunk_end : size);
    } while (wav_walk_next(&walk));
    frames->facts = walk.facts;
    byte_stream_seek(walk.stream, start);
}

static void explain_refusal(const WavWalk *walk, Problem *problem) {
    const char *name = byte_stream_name(walk->stream);
    if (!byte_stream_check(walk->stream, problem)) {
        return;
    }
    if (walk->idle_chunks > WAV_MAX_IDLE_CHUNKS) {
        problem_set(problem,
                    "%s has a damaged header: over %d chunks come before any samples; to read it "
                    "as raw samples, give --format and --rate",
                    name, WAV_MAX_IDLE_CHUNKS);
    } else {
        problem_set(problem,
                    "%s has a damaged header: there is no %s chunk; to read it as raw samples, "
                    "give --format and --rate",
                    name, walk->has_format ? "data" : "format");
    }
}

bool wav_is_in(ByteStream *stream) {
    WavWalk walk;
    return wav_walk_start(&walk, stream);
}

Frames *wav_frames_create(ByteStream *stream, Problem *problem) {
    WavWalk walk = {.stream = stream};
    if (!wav_walk_start(&walk, stream) || !wav_walk_next(&walk) || !walk.has_format) {
        explain_refusal(&walk, problem);
        return NULL;
    }
    if (walk.layout.channels == 0) {
        Frames *compressed = sndfile_frames_create(stream, problem);
        if (compressed) {
            compressed->facts = walk.facts;
        }
        return compressed;
    }
    WavFrames *self = allocate(1, sizeof *self);
    self->walk = walk;
    self->frames = (Frames){
        .facts = walk.facts,
        .channels = walk.layout.channels,
        .read = read_wav,
        .destroy = destroy_wav,
    };
    if (byte_stream_size(stream) != BYTE_STREAM_UNKNOWN_SIZE) {
        survey(walk, &self->frames);
    }
    return &self->frames;
}
