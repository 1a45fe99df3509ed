// Writes a keyed sine as a 16-bit WAV file or stream. Each edge falls on the sample at which it was
// due, however late it is made.
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/keyer/drivers/driver.h"
#include "server/system/clock.h"

static const double EDGE_S = 0.005;      // shorter clicks; longer blurs the dits at 70 WPM
static const double MARGIN_S = 0.25;     // of silence at each end; a player's cushion too
static const double LONGEST_PAUSE_S = 2; // kept in a file between transmissions
static const double PLAYER_WAIT_S = 3;
static const double PLAYER_POLL_S = 0.02;

enum {
    CHUNK_SAMPLES = PIPE_BUF / sizeof(int16_t), // a writable pipe takes this much without waiting
    HEADER_WORDS = 11,
    MAX_FILE_SAMPLES = INT32_MAX - 64, // WAV counts bytes in 32 bits
};

typedef struct {
    Driver driver;
    int file;
    bool regular;   // a file, rather than a stream that someone plays
    bool patchable; // its header can be rewritten
    double rate_hz;
    double pitch_hz;
    double peak;
    bool on[LINE_COUNT];
    double rise;      // 0 to 1, through the edge
    double written_s; // the time that the samples have reached; NAN at first
    double quiet_s;   // since when PTT is off
    uint64_t samples;
} ToneDriver;

static uint32_t tag(const char *letters) {
    uint32_t word = 0;
    memcpy(&word, letters, sizeof word);
    return word;
}

// libsndfile cannot write WAV to a pipe. Players take the largest length as "until the end".
static void make_header(const ToneDriver *tone, uint64_t samples, uint32_t header[HEADER_WORDS]) {
    uint32_t bytes = (uint32_t)samples * sizeof(int16_t);
    uint32_t rate = (uint32_t)tone->rate_hz;
    const uint32_t pcm_mono = 1 | 1 << 16;
    const uint32_t frame_bytes_and_bits = 2 | 16 << 16;
    const uint32_t words[HEADER_WORDS] = {
        tag("RIFF"),   htole32(bytes + 36), tag("WAVE"),
        tag("fmt "),   htole32(16),         htole32(pcm_mono),
        htole32(rate), htole32(2 * rate),   htole32(frame_bytes_and_bits),
        tag("data"),   htole32(bytes)};
    memcpy(header, words, sizeof words);
}

static bool put(const ToneDriver *tone, const void *bytes, size_t length, Problem *problem) {
    if (poll(&(struct pollfd){.fd = tone->file, .events = POLLOUT}, 1, 0) == 0) {
        return problem_set(problem, "the tone's player has stopped reading; check the sound card");
    }
    errno = ENOSPC; // the cause of a short write
    return write(tone->file, bytes, length) == (ssize_t)length ||
           problem_set(problem, "cannot write the tone: %s", strerror(errno));
}

static int16_t next_sample(ToneDriver *tone) {
    double step = (tone->on[LINE_KEY] ? 1 : -1) / (EDGE_S * tone->rate_hz);
    tone->rise = fmax(0, fmin(1, tone->rise + step));
    double cycles = tone->pitch_hz * (double)tone->samples++ / tone->rate_hz;
    double envelope = (1 - cos(M_PI * tone->rise)) / 2;
    return (int16_t)lround(tone->peak * envelope * sin(2 * M_PI * fmod(cycles, 1)));
}

static bool write_samples(ToneDriver *tone, long count, Problem *problem) {
    if (tone->regular && tone->samples + (uint64_t)count > MAX_FILE_SAMPLES) {
        return problem_set(problem, "the tone file has reached WAV's 4 GB; start another");
    }
    while (count > 0) {
        uint16_t chunk[CHUNK_SAMPLES];
        size_t length = 0;
        for (; length < CHUNK_SAMPLES && count > 0; count--) {
            chunk[length++] = htole16((uint16_t)next_sample(tone));
        }
        if (!put(tone, chunk, length * sizeof *chunk, problem)) {
            return false;
        }
    }
    return true;
}

// A file leaves out long pauses. A stream leaves out silence while its player is behind, because a
// slow sound card would otherwise delay the tone more and more.
static bool skips_silence(const ToneDriver *tone) {
    if (tone->on[LINE_PTT] || tone->rise > 0) {
        return false;
    }
    if (tone->regular) {
        return tone->written_s - tone->quiet_s > LONGEST_PAUSE_S;
    }
    int waiting_bytes = 0;
    return ioctl(tone->file, FIONREAD, &waiting_bytes) == 0 &&
           waiting_bytes > MARGIN_S * tone->rate_hz * sizeof(int16_t);
}

static bool write_until(Driver *driver, double until_s, Problem *problem) {
    ToneDriver *tone = (ToneDriver *)driver;
    if (isnan(tone->written_s) || skips_silence(tone)) {
        tone->written_s = until_s;
    }
    long count = lround(fmax(0, until_s - tone->written_s) * tone->rate_hz);
    tone->written_s += (double)count / tone->rate_hz;
    return write_samples(tone, count, problem);
}

static void patch_header(const ToneDriver *tone) {
    uint32_t header[HEADER_WORDS];
    make_header(tone, tone->samples, header);
    // If this fails, readers still take the first header's length as "until the end".
    (void)!(tone->patchable && pwrite(tone->file, header, sizeof header, 0));
}

static bool set(Driver *driver, Line line, bool on, double at_s, Problem *problem) {
    ToneDriver *tone = (ToneDriver *)driver;
    if (tone->on[line] == on) {
        return true;
    }
    bool written = write_until(driver, at_s, problem);
    tone->on[line] = on;
    if (line == LINE_PTT) {
        tone->quiet_s = at_s;
    }
    return written;
}

static void close_tone(Driver *driver) {
    ToneDriver *tone = (ToneDriver *)driver;
    (void)write_samples(tone, lround(MARGIN_S * tone->rate_hz), &(Problem){0});
    patch_header(tone);
    (void)close(tone->file);
    shared_free(tone, sizeof *tone);
}

// A pipe's player may have been started only just before us.
static int open_path(const char *path) {
    double deadline_s = clock_monotonic_s() + PLAYER_WAIT_S;
    for (;; clock_sleep(PLAYER_POLL_S)) {
        bool last_try = clock_monotonic_s() > deadline_s;
        int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NONBLOCK | O_CLOEXEC, 0666);
        if (file >= 0 || errno != ENXIO || last_try) {
            return file;
        }
    }
}

static int open_target(const char *path, Problem *problem) {
    bool standard = strcmp(path, "-") == 0;
    if (standard && isatty(STDOUT_FILENO)) {
        problem_set(problem, "tone:- writes sound; pipe it into a player, such as aplay");
        return -1;
    }
    int file = standard ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0) : open_path(path);
    if (file < 0) {
        problem_set(problem, "cannot write %s: %s; %s", path, strerror(errno),
                    errno == ENXIO ? "start the player that reads this pipe first"
                                   : "name a file in a folder of yours");
    }
    return file;
}

Driver *tone_driver_open(const OutputSpec *spec, Problem *problem) {
    int file = open_target(spec->path, problem);
    if (file < 0) {
        return NULL;
    }
    struct stat status;
    bool regular = fstat(file, &status) == 0 && S_ISREG(status.st_mode);
    ToneDriver *tone = shared_allocate(sizeof *tone);
    *tone = (ToneDriver){
        .driver = {.set = set, .tend = write_until, .close = close_tone},
        .file = file,
        .regular = regular,
        .patchable = regular && status.st_size == 0 && !(fcntl(file, F_GETFL) & O_APPEND),
        .rate_hz = spec->rate_hz,
        .pitch_hz = spec->pitch_hz,
        .peak = INT16_MAX * spec->level_percent / 100,
        .written_s = NAN,
        .quiet_s = -INFINITY,
    };
    uint32_t header[HEADER_WORDS];
    make_header(tone, MAX_FILE_SAMPLES, header);
    if (put(tone, header, sizeof header, problem) &&
        write_samples(tone, lround(fmin(MARGIN_S * tone->rate_hz, 8 * CHUNK_SAMPLES)), problem)) {
        return &tone->driver;
    }
    close_tone(&tone->driver);
    return NULL;
}
