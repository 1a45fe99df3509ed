// A SigMF recording, with its gaps, and without the headers among its samples.
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "common/memory.h"
#include "server/sources/counts.h"
#include "server/sources/frames.h"
#include "server/sources/sigmf_meta.h"

static const char ORIGIN[] = "the SigMF metadata";

typedef struct {
    Frames frames;
    ByteStream *stream;
    uint64_t stored_frames; // in the file
    uint64_t frames_given;
    uint64_t lost_given;
    size_t next_capture;
    SigmfMeta meta;
} SigmfFrames;

bool sigmf_is_named(const char *path, const RecordingSettings *settings) {
    const char *dot = strrchr(path, '.');
    return dot && (strcasecmp(dot, SIGMF_META_EXTENSION) == 0 ||
                   (strcasecmp(dot, SIGMF_DATA_EXTENSION) == 0 && settings->format == RAW_NONE));
}

static ssize_t read_sigmf(Frames *frames, float *values, size_t count, Problem *problem) {
    SigmfFrames *self = (SigmfFrames *)frames;
    for (; self->next_capture < self->meta.capture_count; self->next_capture++) {
        const SigmfCapture *next = &self->meta.captures[self->next_capture];
        if (next->sample_start > self->frames_given) {
            count = at_most(count, next->sample_start - self->frames_given);
            break;
        }
        if (next->lost_before > self->lost_given) {
            count = at_most(count, next->lost_before - self->lost_given);
            self->lost_given += count;
            frames->lost = true;
            return (ssize_t)count;
        }
        (void)byte_stream_skip_to(self->stream,
                                  byte_stream_tell(self->stream) + next->header_bytes);
    }
    frames->lost = false;
    count = at_most(count, self->stored_frames - self->frames_given);
    ssize_t got = frames_read_samples(self->stream, self->meta.layout, values, count, problem);
    self->frames_given += got > 0 ? (uint64_t)got : 0;
    return got;
}

static void destroy_sigmf(Frames *frames) {
    byte_stream_close(((SigmfFrames *)frames)->stream);
    free(((SigmfFrames *)frames)->meta.captures);
    free(frames);
}

// The extension is in capitals if only such a file exists.
static void find_sibling(const char *path, const char *extension, char sibling[PATH_MAX]) {
    int stem = (int)(strrchr(path, '.') - path);
    if (strcasecmp(path + stem, extension) == 0 || stem + strlen(extension) >= PATH_MAX) {
        (void)snprintf(sibling, PATH_MAX, "%s", path);
        return;
    }
    (void)snprintf(sibling, PATH_MAX, "%.*s%s", stem, path, extension);
    if (access(sibling, F_OK) != 0 && isupper((unsigned char)path[stem + 1])) {
        for (char *letter = sibling + stem; *letter; letter++) {
            *letter = (char)toupper((unsigned char)*letter);
        }
    }
}

static bool open_data(SigmfFrames *self, const char *path, const RecordingSettings *settings,
                      Problem *problem) {
    char sibling[PATH_MAX];
    find_sibling(path, SIGMF_META_EXTENSION, sibling);
    if (!sigmf_meta_read(sibling, &self->meta, problem)) {
        return false;
    }
    if (self->meta.dataset[0]) {
        int folder_bytes = (int)(basename(path) - path);
        (void)snprintf(sibling, sizeof sibling, "%s%.*s%s", folder_bytes ? "" : "./", folder_bytes,
                       path, self->meta.dataset);
    } else {
        find_sibling(path, SIGMF_DATA_EXTENSION, sibling);
    }
    self->stream = byte_stream_open(sibling, settings->stop, problem);
    return self->stream != NULL;
}

static void measure(SigmfFrames *self) {
    const SigmfMeta *meta = &self->meta;
    int64_t bytes = byte_stream_size(self->stream) - meta->trailing_bytes;
    uint64_t lost = 0;
    for (size_t i = 0; i < meta->capture_count; i++) {
        bytes -= meta->captures[i].header_bytes;
        lost = meta->captures[i].lost_before;
    }
    uint64_t stored = bytes > 0 ? (uint64_t)bytes / sample_layout_frame_bytes(meta->layout) : 0;
    self->frames.gap_count = lost;
    self->stored_frames = self->frames.piped ? UINT64_MAX : stored;
    self->frames.count = self->frames.piped ? 0 : (int64_t)(stored + lost);
}

Frames *sigmf_frames_open(const char *path, const RecordingSettings *settings, Problem *problem) {
    SigmfFrames *self = allocate(1, sizeof *self);
    if (!open_data(self, path, settings, problem)) {
        free(self->meta.captures);
        free(self);
        return NULL;
    }
    SigmfMeta *meta = &self->meta;
    if (settings->format != RAW_NONE) {
        meta->layout = raw_format_layout(settings->format);
    }
    self->frames = (Frames){
        .facts = {.rate_hz = {meta->rate_hz, ORIGIN},
                  .use = meta->paired_reals ? CHANNELS_UNSTATED : CHANNELS_IQ,
                  .simulated = meta->simulated},
        .channels = meta->layout.channels,
        .piped = byte_stream_size(self->stream) == BYTE_STREAM_UNKNOWN_SIZE,
        .sigmf = true,
        .read = read_sigmf,
        .destroy = destroy_sigmf,
    };
    Facts *facts = &self->frames.facts;
    facts_offer_center(facts, meta->center_hz, ORIGIN);
    if (meta->capture_count > 0) {
        const SigmfCapture *first = &meta->captures[0];
        double lead_s = meta->rate_hz > 0 ? (double)first->sample_start / meta->rate_hz : 0;
        facts_offer_start(facts, first->utc_s - lead_s, ORIGIN);
    }
    measure(self);
    return &self->frames;
}
