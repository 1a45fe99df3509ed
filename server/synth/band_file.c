#include "server/synth/band_file.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <sndfile.h>
#include <string.h>
#include <unistd.h>

#include "server/synth/band.h"

enum {
    BLOCK_FRAMES = 4096
};

static const double WAV_MAX_BYTES = 4e9; // longer files are RF64

static bool write_samples(const Plan *plan, sf_count_t frames, SNDFILE *file) {
    Band *band = band_create(plan);
    bool written = true;
    while (written && frames > 0) {
        float complex samples[BLOCK_FRAMES];
        short values[2 * BLOCK_FRAMES];
        sf_count_t count = frames < BLOCK_FRAMES ? frames : BLOCK_FRAMES;
        band_read(band, samples, count);
        short *value = values;
        for (sf_count_t i = 0; i < count; i++) {
            *value++ = lrintf(crealf(samples[i]) * INT16_MAX);
            if (!plan->scene.audio) {
                *value++ = lrintf(cimagf(samples[i]) * INT16_MAX);
            }
        }
        written = sf_writef_short(file, values, count) == count;
        frames -= count;
    }
    band_destroy(band);
    return written;
}

bool band_file_write(const Plan *plan, const char *path, Problem *problem) {
    const Scene *scene = &plan->scene;
    bool raw = strcmp(path, "-") == 0;
    if (raw && isatty(STDOUT_FILENO)) {
        return problem_set(problem, "samples would garble the terminal; pipe them, or name a file");
    }
    sf_count_t frames = llround(scene->seconds * scene->rate_hz);
    SF_INFO info = {.samplerate = lround(scene->rate_hz), .channels = scene->audio ? 1 : 2};
    bool huge = (double)frames * info.channels * sizeof(short) > WAV_MAX_BYTES;
    int container = huge ? SF_FORMAT_RF64 : SF_FORMAT_WAV;
    info.format = SF_FORMAT_PCM_16 | (raw ? SF_FORMAT_RAW | SF_ENDIAN_LITTLE : container);
    int descriptor = raw ? dup(STDOUT_FILENO) : open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
    if (descriptor < 0) {
        return problem_set(problem, "cannot write '%s': %s; choose another path", path,
                           strerror(errno));
    }
    SNDFILE *file = sf_open_fd(descriptor, SFM_WRITE, &info, SF_TRUE);
    bool written = file && write_samples(plan, frames, file);
    if (!written) {
        problem_set(problem, "cannot write '%s': %s Choose another path, or - for a pipe", path,
                    sf_strerror(file));
    }
    if (file && sf_close(file) != 0 && written) {
        return problem_set(problem, "cannot finish '%s'; check that the disk has room", path);
    }
    return written;
}
