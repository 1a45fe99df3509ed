// A WAV file's chunks and tags, from a file and from a pipe.
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "tests/fuzz/fuzz_source.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    // Other files go straight to libsndfile. More bytes might not fit the pipe.
    if (size < 12 || size > PIPE_BUF || memcmp(data + 8, "WAVE", 4) != 0) {
        return 0;
    }
    fuzz_read_file(fuzz_save("a.wav", data, size), size);

    int ends[2];
    REQUIRE(pipe(ends) == 0 && write(ends[1], data, size) == (ssize_t)size);
    REQUIRE(close(ends[1]) == 0 && dup2(ends[0], STDIN_FILENO) == STDIN_FILENO);
    (void)close(ends[0]);
    fuzz_read_container("-");
    return 0;
}
