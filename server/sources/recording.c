#include "server/sources/recording.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/sources/counts.h"
#include "server/sources/frames.h"
#include "server/sources/stereo.h"
#include "server/text/append.h"

enum {
    BUFFER_FRAMES = 1 << 18,
    STEREO_LOOK_S = 3,          // longer is surer to hold a signal, but delays a live pipe
    MAX_LEADING_SILENCE_S = 60, // after this much digital silence, stereo is taken for IQ
    FILE_LOOK_S = 60,           // a file can be read twice, so a quiet start need not decide
    FILE_LOOK_FRAMES = 1 << 21, // which bounds what that costs at a high rate
};

// How a frame's two channels make a sample.
typedef struct {
    float real[2];
    float imaginary[2];
    const char *words;
} Mix;

static const Mix MONO = {{1, 0}, {0, 0}, "audio"};
static const Mix SWAPPED_IQ = {{0, 1}, {1, 0}, "IQ (swapped)"};
static const Mix LOSSY_STEREO = {{0.5f, 0.5f}, {0, 0}, "stereo audio (lossy codec)"};
static const Mix DECLARED_STEREO = {{0.5f, 0.5f}, {0, 0}, "stereo audio"};
static const Mix STEREO_MIXES[] = {
    [STEREO_IQ] = {{1, 0}, {0, 1}, "IQ"},
    [STEREO_EQUAL] = {{0.5f, 0.5f}, {0, 0}, "stereo audio (equal channels)"},
    [STEREO_OPPOSITE] = {{0.5f, -0.5f}, {0, 0}, "stereo audio (opposite channels)"},
    [STEREO_LEFT_ONLY] = {{1, 0}, {0, 0}, "stereo audio (right channel silent)"},
    [STEREO_RIGHT_ONLY] = {{0, 1}, {0, 0}, "stereo audio (left channel silent)"},
};

typedef struct {
    Source source;
    Frames *frames;
    const atomic_bool *stop; // may be NULL
    Mix mix;
    size_t silent_frames; // read ahead, and to be given out before the buffer
    size_t next_frame;    // in the buffer
    size_t buffered_frames;
    size_t lost_frames; // a gap that follows the buffer
    float *buffer;      // of BUFFER_FRAMES
} Recording;

// Refills the buffer with `count` frames, or with what is left before a gap or the end.
static bool fill_buffer(Recording *self, size_t count, Problem *problem) {
    size_t channels = (size_t)self->frames->channels;
    count = at_most(count, BUFFER_FRAMES);
    size_t filled = 0;
    for (ssize_t got = 1; got > 0 && filled < count; filled += (size_t)got) {
        float *rest = self->buffer + filled * channels;
        got = self->frames->read(self->frames, rest, count - filled, problem);
        if (got < 0) {
            return false;
        }
        if (self->frames->lost) {
            self->lost_frames = (size_t)got;
            break;
        }
    }
    sample_values_tame(self->buffer, filled * channels);
    self->next_frame = 0;
    self->buffered_frames = filled;
    return true;
}

static void mix_frames(const Recording *self, float complex *restrict samples, size_t count) {
    if (self->frames->channels == 1) {
        const float *values = self->buffer + self->next_frame;
        for (size_t i = 0; i < count; i++) {
            samples[i] = values[i];
        }
        return;
    }
    const float *values = self->buffer + 2 * self->next_frame;
    Mix mix = self->mix;
    float *parts = (float *)samples;
    for (size_t i = 0; i < 2 * count; i += 2) {
        parts[i] = mix.real[0] * values[i] + mix.real[1] * values[i + 1];
        parts[i + 1] = mix.imaginary[0] * values[i] + mix.imaginary[1] * values[i + 1];
    }
}

static ssize_t read_recording(Source *source, float complex *samples, size_t count,
                              Problem *problem) {
    Recording *self = (Recording *)source;
    if (self->stop && atomic_load(self->stop)) {
        return SOURCE_READ_ENDED;
    }
    if (self->silent_frames > 0) {
        count = at_most(count, self->silent_frames);
        memset(samples, 0, count * sizeof *samples);
        self->silent_frames -= count;
        return (ssize_t)count;
    }
    if (self->next_frame == self->buffered_frames && self->lost_frames == 0 &&
        !fill_buffer(self, count, problem)) {
        return SOURCE_READ_FAILED;
    }
    source->lost = self->next_frame == self->buffered_frames && self->lost_frames > 0;
    if (source->lost) {
        count = at_most(count, self->lost_frames);
        self->lost_frames -= count;
        return (ssize_t)count;
    }
    count = at_most(count, self->buffered_frames - self->next_frame);
    mix_frames(self, samples, count);
    self->next_frame += count;
    return (ssize_t)count;
}

static void destroy_recording(Source *source) {
    Recording *self = (Recording *)source;
    if (self->frames) {
        self->frames->destroy(self->frames);
    }
    free(self->buffer);
    free(self);
}

static bool buffer_is_silent(const Recording *self) {
    for (size_t i = 0; i < 2 * self->buffered_frames; i++) {
        if (self->buffer[i] != 0) {
            return false;
        }
    }
    return self->buffered_frames > 0;
}

// Buffers the first stretch of two channels that is not digital silence.
static bool look_ahead(Recording *self, StereoSums *sums, Problem *problem) {
    double rate_hz = self->source.info.rate_hz;
    while (fill_buffer(self, (size_t)(STEREO_LOOK_S * rate_hz), problem)) {
        if (!buffer_is_silent(self) || self->lost_frames > 0 ||
            (double)self->silent_frames >= MAX_LEADING_SILENCE_S * rate_hz) {
            stereo_add(sums, self->buffer, self->buffered_frames);
            return true;
        }
        self->silent_frames += self->buffered_frames;
    }
    return false;
}

// Reads on through a file, and then opens it afresh. Damage is left for the replay to reach.
static bool look_further(Recording *self, const RecordingSettings *settings, StereoSums *sums,
                         Problem *problem) {
    size_t left = (size_t)fmin(FILE_LOOK_S * self->source.info.rate_hz, FILE_LOOK_FRAMES);
    while (left > 0 && fill_buffer(self, left, problem) && self->buffered_frames > 0) {
        stereo_add(sums, self->buffer, self->buffered_frames);
        left -= self->buffered_frames;
    }
    self->silent_frames = self->lost_frames = 0;
    self->frames->destroy(self->frames);
    self->frames = joined_frames_open(settings, problem);
    if (self->frames && self->frames->channels != 2) {
        return problem_set(problem, "%s was changed during the replay; run it again",
                           settings->path);
    }
    return self->frames && fill_buffer(self, 1, problem);
}

static ChannelUse stated_use(const Frames *frames, const RecordingSettings *settings) {
    if (settings->iq || settings->audio) {
        return settings->iq ? CHANNELS_IQ : CHANNELS_AUDIO;
    }
    return frames->lossy ? CHANNELS_UNSTATED : frames->facts.use;
}

static bool choose_mix(Recording *self, const RecordingSettings *settings, Problem *problem) {
    ChannelUse use = stated_use(self->frames, settings);
    bool doubtful = self->frames->channels == 2 && use != CHANNELS_IQ;
    StereoSums sums = {0};
    if (!(doubtful ? look_ahead(self, &sums, problem) : fill_buffer(self, 1, problem))) {
        return false;
    }
    if (self->buffered_frames + self->silent_frames == 0) {
        return problem_set(problem, "%s holds no samples", byte_stream_name_of(settings->path));
    }
    if (doubtful && !self->frames->piped && !look_further(self, settings, &sums, problem)) {
        return false;
    }
    const Frames *frames = self->frames;
    StereoKind kind = stereo_classify(&sums);
    self->source.info.audio = true;
    if (frames->channels == 1) {
        self->mix = MONO;
    } else if (kind != STEREO_IQ) {
        self->mix = STEREO_MIXES[kind];
    } else if (doubtful && (use == CHANNELS_AUDIO || frames->lossy)) {
        self->mix = use == CHANNELS_AUDIO ? DECLARED_STEREO : LOSSY_STEREO;
    } else {
        // The flag mirrors whatever would be heard without it.
        self->mix =
            settings->swap_iq != frames->facts.q_first ? SWAPPED_IQ : STEREO_MIXES[STEREO_IQ];
        self->source.info.audio = false;
    }
    return true;
}

static void describe(Recording *self, const RecordingSettings *settings) {
    const Frames *frames = self->frames;
    Facts facts = frames->facts;
    if (settings->start_utc_ms > 0) {
        facts.start_s = (Fact){.value = (double)settings->start_utc_ms / 1e3};
    }
    SourceInfo *info = &self->source.info;
    (void)snprintf(info->name, sizeof info->name, "%s",
                   basename(byte_stream_name_of(settings->path)));
    text_append(info->format, sizeof info->format, "%s%s%s", facts.simulated ? "simulated " : "",
                frames->sigmf ? "SigMF " : "", self->mix.words);
    if (frames->file_count > 1) {
        text_append(info->format, sizeof info->format, " in %zu files", frames->file_count);
    }
    facts_describe_origins(&facts, info->origins, sizeof info->origins);
    if (facts.unfinished) {
        text_append(info->origins, sizeof info->origins,
                    "%sthe header's length is wrong, so it is read to its end",
                    info->origins[0] ? "; " : "");
    }
    info->center_hz = facts.center_hz.value;
    info->start_utc_ms = llround(facts.start_s.value * 1e3);
    info->duration_s = (double)frames->count / info->rate_hz;
    info->simulated = facts.simulated;
    info->self_paced = frames->piped;
}

static bool start(Recording *self, const RecordingSettings *settings, Problem *problem) {
    self->frames = joined_frames_open(settings, problem);
    if (!self->frames) {
        return false;
    }
    if (self->frames->channels == 1 && settings->iq) {
        return problem_set(problem, "%s has one channel, so it is not IQ; leave out --iq",
                           byte_stream_name_of(settings->path));
    }
    self->source.info.rate_hz = self->frames->facts.rate_hz.value;
    return choose_mix(self, settings, problem);
}

Source *recording_open(const RecordingSettings *settings, Problem *problem) {
    Recording *self = allocate(1, sizeof *self);
    self->buffer = reallocate(NULL, BUFFER_FRAMES, FRAMES_MAX_CHANNELS * sizeof *self->buffer);
    self->stop = settings->stop;
    self->source.read = read_recording;
    self->source.destroy = destroy_recording;
    if (!start(self, settings, problem)) {
        destroy_recording(&self->source);
        return NULL;
    }
    describe(self, settings);
    return &self->source;
}
