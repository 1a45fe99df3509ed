#include "server/sources/recording.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/receiver/receiver.h"
#include "server/sources/frames.h"
#include "server/sources/sigmf_source.h"
#include "server/sources/stereo.h"

enum {
    BUFFER_FRAMES = 1 << 18,
    STEREO_LOOK_S = 3,          // longer is surer to hold a signal, but delays a live pipe
    MAX_LEADING_SILENCE_S = 60, // after this much digital silence, stereo is taken for IQ
};

// Above 32-bit integers stored as floats, and low enough that no power overflows.
static const float MAX_SAMPLE = 1e10f;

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
    ByteStream *stream;
    Frames *frames;
    Mix mix;
    size_t silent_frames; // read ahead, and to be given out before the buffer
    size_t next_frame;    // in the buffer
    size_t buffered_frames;
    float buffer[2 * BUFFER_FRAMES];
} Recording;

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

// Refills the buffer with `count` frames, or with what is left.
static bool fill_buffer(Recording *self, size_t count, Problem *problem) {
    size_t channels = (size_t)self->frames->channels;
    count = smaller(count, BUFFER_FRAMES);
    size_t filled = 0;
    for (ssize_t got = 1; got > 0 && filled < count; filled += (size_t)got) {
        float *rest = self->buffer + filled * channels;
        got = self->frames->read(self->frames, rest, count - filled, problem);
        if (got < 0) {
            return false;
        }
    }
    for (size_t i = 0; i < filled * channels; i++) {
        // False for NaN too.
        self->buffer[i] = fabsf(self->buffer[i]) <= MAX_SAMPLE ? self->buffer[i] : 0;
    }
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
    if (self->silent_frames > 0) {
        count = smaller(count, self->silent_frames);
        memset(samples, 0, count * sizeof *samples);
        self->silent_frames -= count;
        return (ssize_t)count;
    }
    if (self->next_frame == self->buffered_frames && !fill_buffer(self, count, problem)) {
        return -1;
    }
    count = smaller(count, self->buffered_frames - self->next_frame);
    mix_frames(self, samples, count);
    self->next_frame += count;
    return (ssize_t)count;
}

static void destroy_recording(Source *source) {
    Recording *self = (Recording *)source;
    if (self->frames) {
        self->frames->destroy(self->frames);
    }
    byte_stream_close(self->stream);
    free(self);
}

static bool open_frames(Recording *self, const RecordingSettings *settings, Problem *problem) {
    char first = 0;
    if (byte_stream_read(self->stream, &first, 1) == 0) {
        return byte_stream_check(self->stream, problem) &&
               problem_set(problem, "%s is empty", byte_stream_name(self->stream));
    }
    RawFormat format =
        settings->format == RAW_NONE ? raw_format_of_path(settings->path) : settings->format;
    if (format != RAW_NONE) {
        self->frames = raw_frames_create(self->stream, format);
    } else {
        Frames *kiwi = kiwi_frames_create(self->stream);
        self->frames = kiwi ? kiwi : sndfile_frames_create(self->stream, problem);
    }
    return self->frames != NULL;
}

static bool check_layout(Recording *self, const RecordingSettings *settings, Problem *problem) {
    const char *name = byte_stream_name(self->stream);
    double rate_hz = settings->rate_hz > 0 ? settings->rate_hz : self->frames->rate_hz;
    if (rate_hz == 0) {
        return problem_set(problem, "%s does not state its sample rate; give it with --rate", name);
    }
    if (rate_hz < RECEIVER_MIN_RATE_HZ || rate_hz > RECEIVER_MAX_RATE_HZ) {
        return problem_set(problem,
                           "%s has %.10g samples a second, outside %d to %d; resample it, or "
                           "correct the rate with --rate",
                           name, rate_hz, RECEIVER_MIN_RATE_HZ, RECEIVER_MAX_RATE_HZ);
    }
    if (self->frames->channels > 2) {
        return problem_set(problem, "%s has %d channels; extract one of audio, or two of IQ", name,
                           self->frames->channels);
    }
    if (self->frames->channels == 1 && settings->iq) {
        return problem_set(problem, "%s has one channel, so it is not IQ; leave out --iq", name);
    }
    self->source.info.rate_hz = rate_hz;
    return true;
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
static bool look_ahead(Recording *self, Problem *problem) {
    double rate_hz = self->source.info.rate_hz;
    while (fill_buffer(self, (size_t)(STEREO_LOOK_S * rate_hz), problem)) {
        if (!buffer_is_silent(self) ||
            (double)self->silent_frames >= MAX_LEADING_SILENCE_S * rate_hz) {
            return true;
        }
        self->silent_frames += self->buffered_frames;
    }
    return false;
}

static bool choose_mix(Recording *self, const RecordingSettings *settings, Problem *problem) {
    const Frames *frames = self->frames;
    bool declared_iq = settings->iq || (frames->known_iq && !settings->audio);
    bool doubtful = frames->channels == 2 && !declared_iq;
    if (!(doubtful ? look_ahead(self, problem) : fill_buffer(self, 1, problem))) {
        return false;
    }
    if (self->buffered_frames + self->silent_frames == 0) {
        return problem_set(problem, "%s holds no samples", byte_stream_name(self->stream));
    }
    StereoKind kind = doubtful ? stereo_classify(self->buffer, self->buffered_frames) : STEREO_IQ;
    self->source.info.audio = true;
    if (frames->channels == 1) {
        self->mix = MONO;
    } else if (kind != STEREO_IQ) {
        self->mix = STEREO_MIXES[kind];
    } else if (doubtful && (settings->audio || frames->lossy)) {
        self->mix = settings->audio ? DECLARED_STEREO : LOSSY_STEREO;
    } else {
        self->mix = settings->swap_iq ? SWAPPED_IQ : STEREO_MIXES[STEREO_IQ];
        self->source.info.audio = false;
    }
    return true;
}

Source *recording_open(const RecordingSettings *settings, Problem *problem) {
    if (sigmf_is_named(settings)) {
        return sigmf_source_open(settings, problem);
    }
    ByteStream *stream = byte_stream_open(settings->path, settings->stop, problem);
    if (!stream) {
        return NULL;
    }
    Recording *self = allocate(1, sizeof *self);
    self->source.read = read_recording;
    self->source.destroy = destroy_recording;
    self->stream = stream;
    if (!open_frames(self, settings, problem) || !check_layout(self, settings, problem) ||
        !choose_mix(self, settings, problem)) {
        destroy_recording(&self->source);
        return NULL;
    }
    SourceInfo *info = &self->source.info;
    (void)snprintf(info->name, sizeof info->name, "%s", basename(byte_stream_name(stream)));
    (void)snprintf(info->format, sizeof info->format, "%s", self->mix.words);
    info->center_hz = settings->center_hz;
    info->duration_s = (double)self->frames->count / info->rate_hz;
    info->self_paced = byte_stream_size(stream) == BYTE_STREAM_UNKNOWN_SIZE;
    return &self->source;
}
