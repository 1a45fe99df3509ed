// `brass replay`: skims a recording as fast as it can.
#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/event_json.h"
#include "proto/utc.h"
#include "server/commands/commands.h"
#include "server/config/configuration.h"
#include "server/expect/expect.h"
#include "server/report/progress.h"
#include "server/report/report.h"
#include "server/report/units.h"
#include "server/skimmer/skimmer.h"
#include "server/system/log.h"
#include "server/text/text_file.h"

static const double BLOCK_S = 0.2;

// Of the stated length, which for some formats is an estimate.
static const double MIN_SHARE_READ = 0.98;

// Ctrl-C is the only end of a live pipe, so it ends the input, and the results are still printed.
static atomic_bool stopping;
static volatile sig_atomic_t stop_signal;

// Where events go. Each pointer is NULL if that output is not wanted.
typedef struct {
    bool json;
    Report *report;
    Expect *expect;
    Progress progress;
    const SourceInfo *source;
} Results;

static void on_stop_signal(int number) {
    stop_signal = number;
    atomic_store(&stopping, true);
}

// A second signal ends the program at once. One that the shell ignores stays ignored.
static void stop_on(int number) {
    struct sigaction action = {.sa_handler = on_stop_signal, .sa_flags = SA_RESETHAND | SA_RESTART};
    struct sigaction before;
    if (sigaction(number, NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
        (void)sigaction(number, &action, NULL);
    }
}

static void print_json(const Results *results, const Event *event) {
    char line[EVENT_JSON_MAX_BYTES + 1];
    int64_t start_ms = results->source->start_utc_ms;
    const EventStamp stamp = {.utc_ms = start_ms ? start_ms + llround(event->t * 1e3) : 0,
                              .simulated = results->source->simulated};
    size_t length = event_encode(event, &stamp, line);
    line[length] = '\n';
    (void)fwrite(line, 1, length + 1, stdout);
}

static void take_event(const Event *event, void *context) {
    Results *results = context;
    if (results->json) {
        print_json(results, event);
    }
    if (results->expect) {
        expect_add(results->expect, event);
    }
    if (results->report) {
        report_add(results->report, event);
        if (report_is_full(results->report)) {
            progress_erase(&results->progress);
            report_print(results->report, stdout);
        }
    }
}

static bool flush_results(Problem *problem) {
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           problem_set(problem, "cannot write the results: %s", strerror(errno));
}

static void log_shortfall(const SourceInfo *source, double read_s) {
    if (read_s < MIN_SHARE_READ * source->duration_s - 1) {
        log_line("%s ends at %s, though its header says %s; it may have been cut off", source->name,
                 format_time(read_s).text, format_time(source->duration_s).text);
    }
}

// A forgotten --center, or kHz with no unit, fails every line and hides the cause.
static void log_unreachable(const Expect *expect, const SourceInfo *source) {
    double low_hz = source->center_hz - (source->audio ? 0 : source->rate_hz / 2);
    double high_hz = source->center_hz + source->rate_hz / 2;
    bool absolute = source->center_hz != 0;
    size_t line = 0;
    double freq_hz = 0;
    if (expect_find_beyond(expect, low_hz, high_hz, &line, &freq_hz)) {
        log_line("line %zu expects %s, but the recording covers %s to %s; %s", line,
                 format_frequency(freq_hz, absolute).text, format_frequency(low_hz, absolute).text,
                 format_frequency(high_hz, absolute).text,
                 absolute ? "check --center, and write freq= in full, such as 7022.4k"
                          : "give its frequency with --center");
    }
}

static int run(Skimmer *skimmer, const SourceInfo *source, Results *results) {
    Problem problem;
    SkimmerState state = SKIMMER_RUNNING;
    while (state == SKIMMER_RUNNING) {
        Block block;
        state = skimmer_read(skimmer, &block, &problem);
        if (state == SKIMMER_RUNNING) {
            skimmer_decode(skimmer, block);
        } else {
            receiver_finish(skimmer_receiver(skimmer));
        }
        // Each block is flushed, for whoever follows a live pipe.
        state = flush_results(&problem) ? state : SKIMMER_FAILED;
        progress_update(&results->progress, skimmer_time_s(skimmer));
    }
    progress_erase(&results->progress);
    if (state == SKIMMER_ENDED && !stop_signal) {
        log_shortfall(source, skimmer_time_s(skimmer));
    }
    if (results->report) {
        report_print(results->report, stdout);
    }
    // With --json, stdout holds nothing but events.
    FILE *verdict = results->json ? stderr : stdout;
    bool met = !results->expect || expect_report(results->expect, verdict);
    if (state == SKIMMER_FAILED || !flush_results(&problem)) {
        return log_failure(&problem);
    }
    if (!met) {
        log_unreachable(results->expect, source);
    }
    return met ? EXIT_DONE : EXIT_FAILED;
}

static int replay(const Settings *settings, const SkimTables *tables, bool json, Expect *expect) {
    Problem problem;
    Source *source = recording_open(&settings->receivers[0].input, &problem);
    if (!source) {
        return log_failure(&problem);
    }
    Results results = {.json = json, .expect = expect, .source = &source->info};
    const SkimmerSetup setup = {.settings = settings,
                                .tables = tables,
                                .block_s = BLOCK_S,
                                .handler = take_event,
                                .context = &results,
                                .unhurried = !source->info.self_paced};
    Skimmer *skimmer = skimmer_create(source, &setup, &problem);
    if (!skimmer) {
        source->destroy(source);
        return log_failure(&problem);
    }
    stop_on(SIGINT);
    stop_on(SIGTERM);
    skimmer_log_setup(skimmer);
    skim_tables_log_missing(tables);
    results.report = json || expect ? NULL : report_create(source->info.center_hz != 0);
    // Events may reach the same terminal through a pipe, and would run into the bar.
    results.progress = progress_start(source->info.duration_s, !json);

    int status = run(skimmer, &source->info, &results);

    if (results.report) {
        report_destroy(results.report);
    }
    skimmer_destroy(skimmer);
    source->destroy(source);
    return status;
}

static bool parse_expectations(const char *text, void *target, Problem *problem) {
    Expect **expect = target;
    *expect = expect_create(text, problem);
    return *expect != NULL;
}

static int load_and_replay(const Settings *settings, bool json, const char *expect_path) {
    Problem problem;
    Expect *expect = NULL;
    SkimTables tables = {0};
    bool loaded =
        (!expect_path || text_file_parse(expect_path, parse_expectations, &expect, &problem)) &&
        skim_tables_load(&tables, &settings->decoding, &problem);
    int status = loaded ? replay(settings, &tables, json, expect) : log_failure(&problem);
    skim_tables_release(&tables);
    expect_destroy(expect);
    return status;
}

static bool check_start(const char *text, Problem *problem) {
    int64_t utc_ms = 0;
    return utc_parse(text, &utc_ms) ||
           problem_set(problem, "takes a time in UTC such as 2024-11-23T14:05:00Z, not '%s'", text);
}

int replay_command(int argc, char **argv) {
    bool json = false;
    const char *expect_path = NULL;
    const char *start = NULL;
    const char **later_paths = allocate((size_t)argc + 1, sizeof *later_paths);
    size_t later_count = 0;
    const Option own[] = {
        {"json", NULL, "print events, one JSON object a line", .flag = &json},
        {"expect", "FILE", "check against expected calls and text; exit 1 on a miss",
         .text = &expect_path},
        {"start", "TIME", "when the recording began, in UTC", .text = &start, .check = check_start},
    };
    Usage usage = {
        .command = "replay",
        .summary = "Decodes a recording of IQ or audio, and prints each station's text and the "
                   "spots.\nFILE is WAV, FLAC, Ogg, MP3, SigMF or raw samples; - is standard input."
                   "\nSeveral files are the parts of one recording, in order.",
        .operand_name = "FILE",
        .later_operands = later_paths,
        .later_count = &later_count,
        .options = own,
        .option_count = COUNT_OF(own),
    };
    int status = EXIT_DONE;
    Configuration configuration = {0};
    if (configuration_parse(&configuration, CONFIGURE_REPLAY, usage, argc, argv, &status)) {
        RecordingSettings *input = &configuration.settings.receivers[0].input;
        input->stop = &stopping;
        input->later_paths = later_paths;
        input->later_count = later_count;
        if (start) {
            (void)utc_parse(start, &input->start_utc_ms);
        }
        status = load_and_replay(&configuration.settings, json, expect_path);
    }
    configuration_release(&configuration);
    free(later_paths);
    if (stop_signal) {
        (void)raise(stop_signal); // so that a script sees that the replay was cut short
    }
    return status;
}
