#include "server/sources/sigmf_source.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/sources/sigmf_meta.h"

typedef struct {
    Source source;
    Source *data;
    char data_path[PATH_MAX];
    uint64_t samples_given;
    uint64_t lost_given;
    size_t next_capture;
    SigmfMeta meta;
} SigmfSource;

bool sigmf_is_named(const RecordingSettings *settings) {
    const char *dot = strrchr(settings->path, '.');
    return dot && (strcmp(dot, SIGMF_META_EXTENSION) == 0 ||
                   (strcmp(dot, SIGMF_DATA_EXTENSION) == 0 && settings->format == RAW_NONE));
}

static size_t at_most(size_t count, uint64_t limit) {
    return count < limit ? count : (size_t)limit;
}

static ssize_t read_sigmf(Source *source, float complex *samples, size_t count, Problem *problem) {
    SigmfSource *self = (SigmfSource *)source;
    for (; self->next_capture < self->meta.capture_count; self->next_capture++) {
        const SigmfCapture *next = &self->meta.captures[self->next_capture];
        if (next->sample_start > self->samples_given) {
            count = at_most(count, next->sample_start - self->samples_given);
            break;
        }
        if (next->lost_before > self->lost_given) {
            count = at_most(count, next->lost_before - self->lost_given);
            self->lost_given += count;
            source->lost = true;
            return (ssize_t)count;
        }
    }
    source->lost = false;
    ssize_t got = self->data->read(self->data, samples, count, problem);
    self->samples_given += got > 0 ? (uint64_t)got : 0;
    return got;
}

static void destroy_sigmf(Source *source) {
    SigmfSource *self = (SigmfSource *)source;
    self->data->destroy(self->data);
    free(self);
}

static Source *open_data(SigmfSource *self, RecordingSettings settings, Problem *problem) {
    int stem = (int)(strrchr(settings.path, '.') - settings.path);
    char meta_path[PATH_MAX];
    (void)snprintf(meta_path, sizeof meta_path, "%.*s" SIGMF_META_EXTENSION, stem, settings.path);
    (void)snprintf(self->data_path, PATH_MAX, "%.*s" SIGMF_DATA_EXTENSION, stem, settings.path);
    if (!sigmf_meta_read(meta_path, &self->meta, problem)) {
        return NULL;
    }
    settings.path = self->data_path;
    settings.format = settings.format == RAW_NONE ? self->meta.format : settings.format;
    settings.rate_hz = settings.rate_hz == 0 ? self->meta.rate_hz : settings.rate_hz;
    settings.center_hz = settings.center_hz == 0 ? self->meta.center_hz : settings.center_hz;
    return recording_open(&settings, problem);
}

Source *sigmf_source_open(const RecordingSettings *settings, Problem *problem) {
    SigmfSource *self = allocate(1, sizeof *self);
    self->data = open_data(self, *settings, problem);
    if (!self->data) {
        free(self);
        return NULL;
    }
    self->source = (Source){.info = self->data->info, .read = read_sigmf, .destroy = destroy_sigmf};
    SourceInfo *info = &self->source.info;
    info->simulated = self->meta.simulated;
    (void)snprintf(info->format, sizeof info->format, "%sSigMF %.60s",
                   info->simulated ? "simulated " : "", self->data->info.format);
    if (self->meta.capture_count > 0) {
        uint64_t lost = self->meta.captures[self->meta.capture_count - 1].lost_before;
        info->duration_s += (double)lost / info->rate_hz;
    }
    return &self->source;
}
