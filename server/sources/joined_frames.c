// A recording that was split over several files. Only one of them is open at a time.
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/sources/counts.h"
#include "server/sources/frames.h"

// Names give whole seconds, and a sound card's clock may be this far from the computer's.
static const double STAMP_SLACK_S = 2;
static const double CLOCK_SLACK = 1e-3;

// A longer pause between files means another recording.
static const double MAX_PAUSE_S = 3600;

typedef struct {
    char *path;
    int64_t pause_frames; // before it, and not yet given
} Part;

typedef struct {
    Frames frames;
    RecordingSettings settings;
    Frames *open; // NULL after a failure
    size_t next_part;
    Part parts[RECORDING_MAX_FILES];
} JoinedFrames;

static ssize_t read_joined(Frames *frames, float *values, size_t count, Problem *problem) {
    JoinedFrames *self = (JoinedFrames *)frames;
    while (self->open) {
        ssize_t got = self->open->read(self->open, values, count, problem);
        frames->lost = self->open->lost;
        if (got != 0 || self->next_part == frames->file_count) {
            return got;
        }
        Part *part = &self->parts[self->next_part];
        if (part->pause_frames > 0) {
            got = (ssize_t)at_most(count, (uint64_t)part->pause_frames);
            part->pause_frames -= got;
            frames->lost = true;
            return got;
        }
        self->next_part++;
        self->open->destroy(self->open);
        self->open = container_open(part->path, &self->settings, problem);
        if (self->open && self->open->channels != frames->channels) {
            problem_set(problem, "%s was changed during the replay; run it again", part->path);
            break;
        }
    }
    return -1;
}

static void destroy_joined(Frames *frames) {
    JoinedFrames *self = (JoinedFrames *)frames;
    if (self->open) {
        self->open->destroy(self->open);
    }
    for (size_t i = 0; i < frames->file_count; i++) {
        free(self->parts[i].path);
    }
    free(self);
}

static Part *add_part(JoinedFrames *self, const char *path) {
    Part *part = &self->parts[self->frames.file_count++];
    part->path = memcpy(allocate(strlen(path) + 1, 1), path, strlen(path) + 1);
    return part;
}

// From the end of `last` to the start of `next`; 0 if they join, or if it cannot be known.
static double pause_between(const Frames *last, const Frames *next) {
    double step_s = next->facts.start_s.value - last->facts.start_s.value;
    // Some programs stamp every part with the time of the first.
    if (last->facts.start_s.value == 0 || next->facts.start_s.value == 0 || step_s == 0) {
        return 0;
    }
    double length_s = (double)last->count / last->facts.rate_hz.value;
    return fabs(step_s - length_s) > STAMP_SLACK_S + CLOCK_SLACK * length_s ? step_s - length_s : 0;
}

// Why `next` cannot continue the recording, or NULL.
static const char *mismatch(const Frames *whole, const Frames *last, const Frames *next) {
    double center_hz = next->facts.center_hz.value;
    double pause_s = pause_between(last, next);
    if (last->piped || next->piped) {
        return "a pipe cannot be one of several files; join them with cat";
    }
    if (last->ragged) {
        return "the file before it ends inside a sample; pipe them in with cat";
    }
    if (next->facts.rate_hz.value != whole->facts.rate_hz.value ||
        next->channels != whole->channels) {
        return "its rate or channels differ; replay it by itself";
    }
    if (center_hz != 0 && center_hz != whole->facts.center_hz.value) {
        return "its centre differs; replay it by itself";
    }
    if (pause_s < 0) {
        return "it starts before the one before it ends; name the files in order of time";
    }
    return pause_s > MAX_PAUSE_S ? "it starts over an hour later; replay it by itself" : NULL;
}

// `last` is a copy of the latest part's description, and moves on to this one.
static bool append(JoinedFrames *self, const char *path, Frames *last, Problem *problem) {
    Frames *whole = &self->frames;
    Frames *next = container_open(path, &self->settings, problem);
    if (!next) {
        return false;
    }
    const char *cause = mismatch(whole, last, next);
    if (!cause) {
        Part *part = add_part(self, path);
        part->pause_frames = llround(pause_between(last, next) * whole->facts.rate_hz.value);
        whole->count += part->pause_frames + next->count;
        whole->facts.unfinished |= next->facts.unfinished;
        *last = *next;
    }
    next->destroy(next);
    return !cause ||
           problem_set(problem, "%s does not continue %s: %s", path, self->parts[0].path, cause);
}

static bool has_part(const JoinedFrames *self, const char *path) {
    for (size_t i = 0; i < self->frames.file_count; i++) {
        if (strcmp(self->parts[i].path, path) == 0) {
            return true;
        }
    }
    return false;
}

// The user named only the first, so a file that is absent or does not fit just ends the chain.
static void follow_headers(JoinedFrames *self, Frames *last) {
    const char *first = self->parts[0].path;
    int folder_bytes = (int)(basename(first) - first);
    char path[PATH_MAX];
    Problem ignored;
    do {
        (void)snprintf(path, sizeof path, "%.*s%s", folder_bytes, first, last->facts.next_name);
    } while (last->facts.next_name[0] && self->frames.file_count < RECORDING_MAX_FILES &&
             !has_part(self, path) && append(self, path, last, &ignored));
}

Frames *joined_frames_open(const RecordingSettings *settings, Problem *problem) {
    if (settings->later_count >= RECORDING_MAX_FILES) {
        problem_set(problem, "a recording may have %d files; replay the rest separately",
                    RECORDING_MAX_FILES);
        return NULL;
    }
    Frames *first = container_open(settings->path, settings, problem);
    if (!first || (settings->later_count == 0 && (!first->facts.next_name[0] || first->piped))) {
        return first;
    }
    JoinedFrames *self = allocate(1, sizeof *self);
    self->frames = *first;
    self->frames.file_count = 0;
    self->frames.read = read_joined;
    self->frames.destroy = destroy_joined;
    self->settings = *settings;
    self->open = first;
    self->next_part = 1;
    (void)add_part(self, settings->path);
    Frames last = *first;
    if (settings->later_count == 0) {
        follow_headers(self, &last);
    }
    for (size_t i = 0; i < settings->later_count; i++) {
        if (!append(self, settings->later_paths[i], &last, problem)) {
            destroy_joined(&self->frames);
            return NULL;
        }
    }
    return &self->frames;
}
