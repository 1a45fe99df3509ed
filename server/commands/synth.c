// `brass synth`: writes a simulated band, and what was sent on it.
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/commands/commands.h"
#include "server/config/options.h"
#include "server/skimmer/skim_tables.h"
#include "server/synth/band_file.h"
#include "server/synth/traffic.h"
#include "server/synth/truth.h"
#include "server/system/log.h"
#include "server/text/text_file.h"

enum {
    MAX_SECONDS = 7 * 24 * 3600,
    NO_FIST = -1,
};

static const Range WPM_LIMITS = {3, 100};
static const Range SNR_LIMITS_DB = {-30, 80}; // 16 bits hold no more above the noise
static const Range FADING_LIMITS_HZ = {0, 50};

// The options that do not go straight into the scene. Those not given are NULL, NAN or NO_FIST.
typedef struct {
    const char *path;
    const char *scene_name;
    const char *truth_path;
    const char *log_path;
    const char *alphabet_path;
    const char *calls_path;
    const char *wpm;
    const char *snr_db;
    const char *fading_hz;
    bool list_scenes;
    int seed;
    int fist;
    double seconds;
    double offset_hz;
    double rise_ms;
} Request;

static bool check_not_stdout(const char *path, Problem *problem) {
    return strcmp(path, "-") != 0 ||
           problem_set(problem, "takes a file's name, since - is for the samples");
}

// clang-format off
static bool parse(int argc, char **argv, Request *request, Scene *scene, int *status) {
    SignalFlaws *sender = &scene->transmitter;
    Faults *faults = &scene->faults;
    const Option options[] = {
        {"scene", "NAME", "what is on the band (default: station); the other options change it",
         .text = &request->scene_name},
        {"scenes", NULL, "list the scenes", .flag = &request->list_scenes},
        {"truth", "FILE", "write what was sent, for 'brass replay --expect'",
         .text = &request->truth_path, .check = check_not_stdout},
        {"log", "FILE", "write each transmission and its times, as JSON lines",
         .text = &request->log_path, .check = check_not_stdout},
        {"seed", "N", "another seed gives another band (default: 1)",
         .integer = &request->seed, .max = INT_MAX},
        {"seconds", "S", "length", .number = &request->seconds, .min = 1, .max = MAX_SECONDS},
        {"rate", "F", "samples a second",
         .freq_hz = &scene->rate_hz, .min = SCENE_MIN_RATE_HZ, .max = SCENE_MAX_RATE_HZ},
        {"center", "F", "added to the frequencies in the truth and the log",
         .freq_hz = &scene->center_hz, .max = 1e12, .tuning = true},
        {"audio", NULL, "write mono audio, not IQ", .flag = &scene->audio},
        {"stations", "N", "how many frequencies are in use",
         .integer = &scene->stations, .max = SCENE_MAX_STATIONS},
        {"offset", "F", "where the stations are, from the centre; for audio, the pitch",
         .freq_hz = &request->offset_hz, .min = -SCENE_MAX_RATE_HZ, .max = SCENE_MAX_RATE_HZ},
        {"text", "TEXT", "send this once, or again and again for --seconds", .text = &scene->text},
        {"alphabet", "FILE", "a table that adds or replaces symbols", .text = &request->alphabet_path},
        {"calls", "FILE", "draw four calls in five from this list, such as MASTER.SCP",
         .text = &request->calls_path},
        {"wpm", "N[:N]", "speed, or a range that each station draws from", .text = &request->wpm},
        {"snr", "DB[:DB]", "key-down power over the noise in 500 Hz", .text = &request->snr_db},
        {"fading", "HZ[:HZ]", "Doppler spread of Rayleigh fading", .text = &request->fading_hz},
        {"fist", "KIND", "how the stations send", .choice = &request->fist, .choices = FIST_NAMES},
        {"drift", "HZ", "drift in each second", .number = &sender->drift_hz_s, .min = -50, .max = 50},
        {"doppler", "HZ", "a step in frequency every 4 s",
         .number = &sender->doppler_step_hz, .max = 100},
        {"chirp", "HZ", "how far off each mark starts",
         .number = &sender->chirp_hz, .min = -200, .max = 200},
        {"phase-jumps", NULL, "start each mark at a new phase", .flag = &sender->phase_jumps},
        {"rise", "MS", "length of a keying edge; under 1 it clicks",
         .number = &request->rise_ms, .min = 0.2, .max = 10},
        {"neighbour", "HZ", "give each station a neighbour this far above it",
         .number = &scene->neighbour_hz, .max = 1000},
        {"louder", "DB", "how much stronger the neighbour is",
         .number = &scene->neighbour_db, .min = -60, .max = 60},
        {"crashes", "N", "static crashes a second", .number = &faults->crashes_per_s, .max = 100},
        {"filter", "HZ", "a filter this wide around the first station",
         .number = &faults->filter_hz, .min = 20, .max = 3000},
        {"agc", "S", "an AGC that recovers in this time", .number = &faults->agc_s, .max = 10},
        {"clip", "DB", "drive the stations this far into clipping", .number = &faults->clip_db, .max = 60},
        {"harmonics", "DB", "second and third harmonics, this far down",
         .number = &faults->harmonics_db, .max = 100},
        {"image", "DB", "an I/Q image, this far down", .number = &faults->image_db, .max = 100},
        {"dc", "DB", "a DC offset, this far over the noise", .number = &faults->dc_db, .max = 80},
        {"no-noise", NULL, "leave the noise out", .flag = &faults->no_noise},
        {"errors", "PERCENT", "the share of wrong letters that the truth allows",
         .number = &scene->errors_percent, .max = 100},
    };
    const Usage usage = {
        .command = "synth",
        .summary = "Writes a simulated band as a 16-bit WAV file, or for '-' as raw samples on stdout\n"
                   "(cs16, or s16 for audio).",
        .operand_name = "FILE", .operand = &request->path, .operand_optional = true,
        .options = options, .option_count = COUNT_OF(options),
    };
    return options_parse(&usage, argc, argv, status);
}
// clang-format on

static int list_scenes(void) {
    Scene scene;
    for (size_t i = 0; scene_at(i, &scene); i++) {
        printf("%-14s %s\n", scene.name, scene.summary);
    }
    return EXIT_DONE;
}

static bool parse_range(const char *option, const char *text, Range limits, Range *range,
                        Problem *problem) {
    if (!text) {
        return true;
    }
    char *end = NULL;
    range->low = range->high = strtod(text, &end);
    if (end != text && end[0] == ':' && end[1] != '\0') {
        range->high = strtod(end + 1, &end);
    }
    bool ordered =
        limits.low <= range->low && range->low <= range->high && range->high <= limits.high;
    return (end != text && *end == '\0' && ordered) ||
           problem_set(problem, "--%s takes a number or a range LOW:HIGH, from %g to %g, not '%s'",
                       option, limits.low, limits.high, text);
}

static bool apply_request(const Request *request, Scene *scene, Problem *problem) {
    scene->seed = request->seed;
    scene->rate_hz = round(scene->rate_hz);
    scene->fist = request->fist == NO_FIST ? scene->fist : (FistKind)request->fist;
    scene->seconds = isnan(request->seconds) ? scene->seconds : request->seconds;
    if (!isnan(request->rise_ms)) {
        scene->transmitter.rise_s = request->rise_ms / 1000;
    }
    if (!isnan(request->offset_hz)) {
        scene->fixed_offset = true;
        scene->offset_hz = request->offset_hz;
    }
    if (scene->text) {
        scene->activity = ACTIVITY_TEXT;
        scene->text_once = isnan(request->seconds);
    }
    return parse_range("wpm", request->wpm, WPM_LIMITS, &scene->wpm, problem) &&
           parse_range("snr", request->snr_db, SNR_LIMITS_DB, &scene->snr_db, problem) &&
           parse_range("fading", request->fading_hz, FADING_LIMITS_HZ, &scene->fading_hz, problem);
}

static bool parse_calls(const char *text, void *target, Problem *problem) {
    CallPool *pool = target;
    *pool = words_read_calls(text);
    return pool->count > 0 ||
           problem_set(problem, "it has no callsigns; give one a line, in capitals");
}

static bool write_text(const char *path, void (*writer)(const Plan *, FILE *), const Plan *plan,
                       Problem *problem) {
    if (!path) {
        return true;
    }
    FILE *file = fopen(path, "w");
    bool written = file != NULL;
    if (file) {
        writer(plan, file);
        written = !ferror(file);
        written &= fclose(file) == 0;
    }
    return written || problem_set(problem, "cannot write '%s': %s; choose another path", path,
                                  strerror(errno));
}

static int write_band(const Request *request, const Scene *scene) {
    Plan plan;
    Problem problem;
    if (!plan_create(scene, &plan, &problem)) {
        return options_refuse("synth", "%s", problem.text);
    }
    if (scene->text_once) {
        plan_set_seconds(&plan, traffic_text_seconds(&plan));
    }
    int status = EXIT_DONE;
    if (request->truth_path && plan.scene.seconds > TRUTH_MAX_SECONDS) {
        status =
            options_refuse("synth", "--truth covers at most %d s; shorten the band, or use --log",
                           TRUTH_MAX_SECONDS);
    } else if (!write_text(request->truth_path, truth_write_expectations, &plan, &problem) ||
               !write_text(request->log_path, truth_write_log, &plan, &problem) ||
               !band_file_write(&plan, request->path, &problem)) {
        status = log_failure(&problem);
    }
    plan_destroy(&plan);
    return status;
}

int synth_command(int argc, char **argv) {
    Request request = {.scene_name = "station",
                       .seed = 1,
                       .fist = NO_FIST,
                       .seconds = NAN,
                       .offset_hz = NAN,
                       .rise_ms = NAN};
    Scene scene = {0};
    Problem problem;
    int status = EXIT_DONE;
    // Once to learn the scene, and again to change it.
    if (!parse(argc, argv, &request, &scene, &status)) {
        return status;
    }
    if (request.list_scenes) {
        return list_scenes();
    }
    if (!request.path) {
        return options_refuse("synth", "synth needs a FILE");
    }
    if (!scene_find(request.scene_name, &scene)) {
        log_line("there is no scene '%s'; see 'brass synth --scenes'", request.scene_name);
        return EXIT_USAGE;
    }
    (void)parse(argc, argv, &request, &scene, &status);
    if (!apply_request(&request, &scene, &problem)) {
        return options_refuse("synth", "%s", problem.text);
    }
    Alphabet *alphabet = skim_tables_read_alphabet(request.alphabet_path, &problem);
    if (!alphabet) {
        return log_failure(&problem);
    }
    scene.alphabet = alphabet;
    bool loaded = !request.calls_path ||
                  text_file_parse(request.calls_path, parse_calls, &scene.pool, &problem);
    status = loaded ? write_band(&request, &scene) : log_failure(&problem);
    free(scene.pool.calls);
    alphabet_destroy(alphabet);
    return status;
}
