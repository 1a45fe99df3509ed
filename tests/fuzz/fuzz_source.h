// Reads a recording as a replay would, and holds it to what a source promises.
#pragma once

#include <math.h>
#include <string.h>

#include "common/memory.h"
#include "server/receiver/receiver.h"
#include "server/sources/frames.h"
#include "tests/fuzz/fuzz.h"

enum {
    FUZZ_MAX_READS = 200,         // gaps and codecs can make a short file a very long recording
    FUZZ_WHOLE_SOURCE_EVERY = 32, // sizes; its large buffer is far slower than the container
};

static inline void fuzz_read_recording(const char *path) {
    Problem problem = {0};
    Source *source =
        recording_open(&(RecordingSettings){.path = path, .format = RAW_NONE}, &problem);
    fuzz_require_reason(source != NULL, &problem);
    if (!source) {
        return;
    }
    const SourceInfo *info = &source->info;
    REQUIRE(info->rate_hz >= RECEIVER_MIN_RATE_HZ && info->rate_hz <= RECEIVER_MAX_RATE_HZ);
    REQUIRE(info->center_hz >= 0 && info->duration_s >= 0 && info->start_utc_ms >= 0);
    float complex samples[61];
    ssize_t count = 1;
    for (int reads = 0; count > 0 && reads < FUZZ_MAX_READS; reads++) {
        count = source->read(source, samples, COUNT_OF(samples), &problem);
        REQUIRE(count <= (ssize_t)COUNT_OF(samples));
        for (ssize_t i = 0; i < count && !source->lost; i++) {
            REQUIRE(isfinite(crealf(samples[i])) && isfinite(cimagf(samples[i])));
        }
    }
    fuzz_require_reason(count >= 0, &problem);
    source->destroy(source);
}

static inline void fuzz_read_container(const char *path) {
    Problem problem = {0};
    Frames *frames = container_open(path, &(RecordingSettings){.format = RAW_NONE}, &problem);
    fuzz_require_reason(frames != NULL, &problem);
    if (!frames) {
        return;
    }
    REQUIRE(frames->channels >= 1 && frames->channels <= FRAMES_MAX_CHANNELS);
    REQUIRE(!strchr(frames->facts.next_name, '/'));
    float values[FRAMES_MAX_CHANNELS * 200];
    int64_t total = 0;
    ssize_t count = 1;
    for (int reads = 0; count > 0 && reads < FUZZ_MAX_READS; reads++) {
        count = frames->read(frames, values, COUNT_OF(values) / FRAMES_MAX_CHANNELS, &problem);
        total += count;
    }
    REQUIRE(count != 0 || frames->piped || frames->lossy || total == frames->count);
    frames->destroy(frames);
}

static inline void fuzz_read_file(const char *path, size_t size) {
    fuzz_read_container(path);
    if (size % FUZZ_WHOLE_SOURCE_EVERY == 0) {
        fuzz_read_recording(path);
    }
}
