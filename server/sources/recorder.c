#include "server/sources/recorder.h"

#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/memory.h"
#include "server/sources/counts.h"
#include "server/sources/sample_queue.h"
#include "server/sources/sigmf_meta.h"
#include "server/system/clock.h"
#include "server/system/thread.h"

enum {
    QUEUE_S = 10,                // an SD card may stall for seconds
    MIN_QUEUE_SAMPLES = 1 << 20, // a pipe may come in bursts
    BLOCK_SAMPLES = 1 << 15,
    MAX_NAME_BYTES = 96, // of the receiver's name in a file's
    MAX_NAME_TRIES = 100,
};

static const double WAIT_S = 0.1;

struct Recorder {
    RecorderSettings settings;
    SampleQueue *queue;
    pthread_t thread;
    atomic_bool closing; // no more samples will come
    atomic_bool ended;   // no more are wanted
    bool slowness_logged;
    char data_path[PATH_MAX];
    char meta_path[PATH_MAX];

    // The writing thread's own.
    int descriptor;
    uint64_t written; // samples
    uint64_t lost;    // samples
    SigmfMeta meta;
    SigmfCapture captures[SIGMF_MAX_CAPTURES];
    float complex block[BLOCK_SAMPLES];
    uint32_t words[2 * BLOCK_SAMPLES];
};

static bool make_folders(const char *folder, Problem *problem) {
    char path[PATH_MAX];
    size_t length = (size_t)snprintf(path, sizeof path, "%s/", folder);
    for (size_t i = 1; i < length && i < sizeof path; i++) {
        if (path[i] == '/') {
            path[i] = '\0';
            if (mkdir(path, ACCESSPERMS) != 0 && errno != EEXIST) {
                return problem_set(problem, "cannot make the folder %s: %s; record to another",
                                   path, strerror(errno));
            }
            path[i] = '/';
        }
    }
    return true;
}

static bool create_data_file(Recorder *self, double utc_s, Problem *problem) {
    char name[MAX_NAME_BYTES];
    (void)snprintf(name, sizeof name, "%s", self->settings.name);
    for (char *letter = name; *letter; letter++) {
        *letter = isalnum((unsigned char)*letter) ? *letter : '-';
    }
    char stamp[sizeof "20000101T000000Z"] = "";
    struct tm parts;
    (void)strftime(stamp, sizeof stamp, "%Y%m%dT%H%M%SZ", gmtime_r(&(time_t){utc_s}, &parts));
    errno = EEXIST;
    for (int attempt = 1; attempt <= MAX_NAME_TRIES && errno == EEXIST; attempt++) {
        char stem[PATH_MAX - sizeof SIGMF_DATA_EXTENSION];
        if ((size_t)snprintf(stem, sizeof stem, attempt == 1 ? "%s/%s_%s" : "%s/%s_%s_%d",
                             self->settings.folder, name, stamp, attempt) >= sizeof stem) {
            errno = ENAMETOOLONG;
            break;
        }
        (void)snprintf(self->data_path, PATH_MAX, "%s" SIGMF_DATA_EXTENSION, stem);
        (void)snprintf(self->meta_path, PATH_MAX, "%s" SIGMF_META_EXTENSION, stem);
        self->descriptor =
            open(self->data_path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
        if (self->descriptor >= 0) {
            return true;
        }
    }
    return problem_set(problem, "cannot record in %s: %s; choose another folder",
                       self->settings.folder, strerror(errno));
}

// Before the samples that follow a gap, so that even after a crash the two files agree.
static bool begin_capture(Recorder *self, Problem *problem) {
    SigmfMeta *meta = &self->meta;
    if (self->lost == meta->captures[meta->capture_count - 1].lost_before) {
        return true;
    }
    if (meta->capture_count == SIGMF_MAX_CAPTURES) {
        return problem_set(problem, "it has the limit of %d gaps", SIGMF_MAX_CAPTURES - 1);
    }
    double utc_s = meta->captures[0].utc_s + (double)(self->written + self->lost) / meta->rate_hz;
    meta->captures[meta->capture_count++] =
        (SigmfCapture){.sample_start = self->written, .lost_before = self->lost, .utc_s = utc_s};
    return sigmf_meta_write(self->meta_path, meta, problem);
}

static bool write_block(Recorder *self, size_t count, Problem *problem) {
    size_t channels = (size_t)self->meta.layout.channels;
    size_t sample_bytes = sample_layout_frame_bytes(self->meta.layout);
    uint64_t room = (uint64_t)self->settings.limit_bytes / sample_bytes - self->written;
    count = at_most(count, room);
    const float *values = (const float *)self->block;
    for (size_t i = 0; i < count * channels; i++) {
        uint32_t bits = 0;
        memcpy(&bits, &values[channels == 1 ? 2 * i : i], sizeof bits);
        self->words[i] = htole32(bits);
    }
    for (size_t done = 0; done < count * sample_bytes;) {
        ssize_t result = TEMP_FAILURE_RETRY(
            write(self->descriptor, (char *)self->words + done, count * sample_bytes - done));
        if (result < 0) {
            return problem_set(problem, "%s", strerror(errno));
        }
        done += (size_t)result;
    }
    self->written += count;
    return count < room || problem_set(problem, "it has reached its record-limit");
}

static void *write_queue(void *context) {
    Recorder *self = context;
    Problem problem;
    while (!atomic_load(&self->closing) || !sample_queue_is_drained(self->queue)) {
        bool lost = false;
        size_t count = sample_queue_take(self->queue, self->block, BLOCK_SAMPLES, WAIT_S, &lost);
        if (lost) {
            self->lost += count;
        } else if (count > 0 &&
                   !(begin_capture(self, &problem) && write_block(self, count, &problem))) {
            self->settings.log("the recording %s has ended: %s; skimming goes on", self->data_path,
                               problem.text);
            break;
        }
    }
    atomic_store(&self->ended, true);
    return NULL;
}

static void release(Recorder *self) {
    if (self->descriptor >= 0) {
        if (lseek(self->descriptor, 0, SEEK_CUR) == 0) {
            (void)unlink(self->data_path);
            (void)unlink(self->meta_path);
        }
        (void)close(self->descriptor);
    }
    sample_queue_destroy(self->queue);
    free(self);
}

Recorder *recorder_create(const RecorderSettings *settings, const SourceInfo *source,
                          Problem *problem) {
    Recorder *self = allocate(1, sizeof *self);
    self->settings = *settings;
    self->descriptor = -1;
    self->queue = sample_queue_create(MIN_QUEUE_SAMPLES + (size_t)(QUEUE_S * source->rate_hz));
    SigmfMeta *meta = &self->meta;
    meta->captures = self->captures;
    meta->layout = raw_format_layout(source->audio ? RAW_F32 : RAW_CF32);
    meta->rate_hz = source->rate_hz;
    meta->center_hz = source->center_hz;
    meta->simulated = source->simulated;
    meta->captures[meta->capture_count++].utc_s = clock_utc_s();
    if (!make_folders(settings->folder, problem) ||
        !create_data_file(self, meta->captures[0].utc_s, problem) ||
        !sigmf_meta_write(self->meta_path, meta, problem) ||
        !thread_start(&self->thread, write_queue, self, problem)) {
        release(self);
        return NULL;
    }
    return self;
}

void recorder_destroy(Recorder *recorder) {
    atomic_store(&recorder->closing, true);
    pthread_join(recorder->thread, NULL);
    release(recorder);
}

const char *recorder_path(const Recorder *recorder) {
    return recorder->data_path;
}

void recorder_execute(Recorder *recorder, const float complex *samples, size_t count) {
    if (atomic_load(&recorder->ended)) {
        return;
    }
    size_t queued = samples ? sample_queue_put(recorder->queue, samples, count) : 0;
    if (queued == count) {
        return;
    }
    sample_queue_put_gap(recorder->queue, count - queued);
    if (samples && !recorder->slowness_logged) {
        recorder->slowness_logged = true;
        recorder->settings.log("the disk is too slow, so %s has gaps; record to a faster one, or "
                               "at a lower rate",
                               recorder->data_path);
    }
}
