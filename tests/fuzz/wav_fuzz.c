// A WAV file's chunks and tags, from a file and from a pipe.
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "server/sources/frames.h"
#include "tests/fuzz/fuzz_source.h"

enum {
    WHOLE_SOURCE_EVERY = 32 // sizes; its large buffer makes it far slower than the container
};

static void read_container(const char *path) {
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    // Other files go straight to libsndfile. More bytes might not fit the pipe.
    if (size < 12 || size > PIPE_BUF || memcmp(data + 8, "WAVE", 4) != 0) {
        return 0;
    }
    const char *path = fuzz_save("a.wav", data, size);
    read_container(path);
    if (size % WHOLE_SOURCE_EVERY == 0) {
        fuzz_read_recording(path);
    }

    int ends[2];
    REQUIRE(pipe(ends) == 0 && write(ends[1], data, size) == (ssize_t)size);
    REQUIRE(close(ends[1]) == 0 && dup2(ends[0], STDIN_FILENO) == STDIN_FILENO);
    (void)close(ends[0]);
    read_container("-");
    return 0;
}
