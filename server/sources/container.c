// Opens one file with the reader that fits it, and settles its facts.
#include <string.h>

#include "server/receiver/receiver.h"
#include "server/sources/file_name.h"
#include "server/sources/frames.h"

// Gaps are played through, so a wrong length for one could take hours.
enum {
    MAX_GAP_DAYS = 30
};

static Frames *choose_reader(ByteStream *stream, RawFormat format, Problem *problem) {
    char first = 0;
    if (byte_stream_read(stream, &first, 1) == 0) {
        if (byte_stream_check(stream, problem)) {
            problem_set(problem, "%s is empty", byte_stream_name(stream));
        }
        return NULL;
    }
    if (format != RAW_NONE) {
        return raw_frames_create(stream, raw_format_layout(format));
    }
    return wav_is_in(stream) ? wav_frames_create(stream, problem)
                             : sndfile_frames_create(stream, problem);
}

static Frames *open_stream(const char *path, const RecordingSettings *settings, Problem *problem) {
    ByteStream *stream = byte_stream_open(path, settings->stop, problem);
    if (!stream) {
        return NULL;
    }
    bool piped = byte_stream_size(stream) == BYTE_STREAM_UNKNOWN_SIZE;
    RawFormat format = settings->format == RAW_NONE ? file_name_format(path) : settings->format;
    Frames *frames = choose_reader(stream, format, problem);
    if (frames) {
        frames->piped = piped;
    } else {
        byte_stream_close(stream);
    }
    return frames;
}

static bool check_limits(const Frames *frames, const char *name, Problem *problem) {
    double rate_hz = frames->facts.rate_hz.value;
    if (rate_hz == 0) {
        return problem_set(problem, "%s does not state its sample rate; give it with --rate", name);
    }
    if (!(rate_hz >= RECEIVER_MIN_RATE_HZ && rate_hz <= RECEIVER_MAX_RATE_HZ)) {
        return problem_set(problem,
                           "%s has %.10g samples a second, outside %d to %d; resample it, or "
                           "correct the rate with --rate",
                           name, rate_hz, RECEIVER_MIN_RATE_HZ, RECEIVER_MAX_RATE_HZ);
    }
    if ((double)frames->gap_count > MAX_GAP_DAYS * 86400.0 * rate_hz) {
        return problem_set(problem, "%s has gaps of over %d days in all; split it at the longest",
                           name, MAX_GAP_DAYS);
    }
    return frames->channels <= FRAMES_MAX_CHANNELS ||
           problem_set(problem, "%s has %d channels; extract one of audio, or two of IQ", name,
                       frames->channels);
}

Frames *container_open(const char *path, const RecordingSettings *settings, Problem *problem) {
    Frames *frames = sigmf_is_named(path, settings) ? sigmf_frames_open(path, settings, problem)
                                                    : open_stream(path, settings, problem);
    if (!frames) {
        return NULL;
    }
    frames->file_count = 1;
    Facts *facts = &frames->facts;
    if (settings->rate_hz > 0) {
        facts->rate_hz = (Fact){.value = settings->rate_hz};
    }
    file_name_read(path, facts);
    if (settings->center_hz > 0) {
        facts->center_hz = (Fact){.value = settings->center_hz};
    }
    if (!check_limits(frames, byte_stream_name_of(path), problem)) {
        frames->destroy(frames);
        return NULL;
    }
    return frames;
}
