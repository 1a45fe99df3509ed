// `brass replay`: skims a recording as fast as it can.
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/memory.h"
#include "proto/event_json.h"
#include "server/commands/commands.h"
#include "server/commands/log.h"
#include "server/commands/skimmer.h"
#include "server/commands/text_file.h"
#include "server/expect/expect.h"
#include "server/report/progress.h"
#include "server/report/report.h"
#include "server/report/units.h"

static const double BLOCK_S = 0.2;

// Of the stated length, which for some formats is an estimate.
static const double MIN_SHARE_READ = 0.98;

// Where events go. Each pointer is NULL if that output is not wanted.
typedef struct {
    EventEncoder *encoder;
    Report *report;
    Expect *expect;
    Progress progress;
} Outputs;

static void print_json(EventEncoder *encoder, const Event *event) {
    char line[EVENT_JSON_MAX_BYTES + 1];
    size_t length = event_encoder_execute(encoder, event, &(EventStamp){0}, line);
    line[length] = '\n';
    (void)fwrite(line, 1, length + 1, stdout);
}

static void take_event(const Event *event, void *context) {
    Outputs *outputs = context;
    if (outputs->encoder) {
        print_json(outputs->encoder, event);
    }
    if (outputs->expect) {
        expect_add(outputs->expect, event);
    }
    if (outputs->report) {
        report_add(outputs->report, event);
        if (report_is_full(outputs->report)) {
            progress_erase(&outputs->progress);
            report_print(outputs->report, stdout);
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

static int run(Skimmer *skimmer, const SourceInfo *source, Outputs *outputs) {
    Problem problem;
    SkimmerState state = SKIMMER_RUNNING;
    while (state == SKIMMER_RUNNING) {
        state = skimmer_execute(skimmer, &problem);
        // Each block is flushed, for whoever follows a live pipe.
        state = flush_results(&problem) ? state : SKIMMER_FAILED;
        progress_update(&outputs->progress, skimmer_time_s(skimmer));
    }
    progress_erase(&outputs->progress);
    if (state == SKIMMER_ENDED) {
        log_shortfall(source, skimmer_time_s(skimmer));
    }
    if (outputs->report) {
        report_print(outputs->report, stdout);
    }
    // With --json, stdout holds nothing but events.
    FILE *verdict = outputs->encoder ? stderr : stdout;
    bool met = !outputs->expect || expect_report(outputs->expect, verdict);
    if (state == SKIMMER_FAILED || !flush_results(&problem)) {
        return log_failure(&problem);
    }
    return met ? EXIT_DONE : EXIT_FAILED;
}

static int replay(const SkimOptions *options, bool json, Expect *expect) {
    Problem problem;
    Source *source = recording_open(&options->recording, &problem);
    if (!source) {
        return log_failure(&problem);
    }
    Outputs outputs = {.expect = expect};
    Skimmer *skimmer = skimmer_create(source, options, BLOCK_S, take_event, &outputs, &problem);
    if (!skimmer) {
        source->destroy(source);
        return log_failure(&problem);
    }
    skimmer_log_setup(skimmer);
    outputs.encoder = json ? event_encoder_create() : NULL;
    outputs.report = json || expect ? NULL : report_create(source->info.center_hz != 0);
    // Events may reach the same terminal through a pipe, and would run into the bar.
    outputs.progress = progress_start(source->info.duration_s, !json);

    int status = run(skimmer, &source->info, &outputs);

    if (outputs.encoder) {
        event_encoder_destroy(outputs.encoder);
    }
    if (outputs.report) {
        report_destroy(outputs.report);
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

int replay_command(int argc, char **argv) {
    SkimOptions options = {0};
    bool json = false;
    const char *expect_path = NULL;
    const Option own[] = {
        {"json", NULL, "print events, one JSON object a line", .flag = &json},
        {"expect", "FILE", "check against expected calls and text; exit 1 on a miss",
         .text = &expect_path},
    };
    Usage usage = {
        .command = "replay",
        .summary = "Decodes a recording of IQ or audio, and prints each station's text and the "
                   "spots.\nFILE is WAV, FLAC, Ogg, MP3 or raw samples; - is standard input.",
        .operand_name = "FILE",
        .operand = &options.recording.path,
        .options = own,
        .option_count = COUNT_OF(own),
    };
    int status = EXIT_DONE;
    if (!skim_options_parse(&options, usage, argc, argv, &status)) {
        return status;
    }
    Problem problem;
    Expect *expect = NULL;
    if (expect_path && !text_file_parse(expect_path, parse_expectations, &expect, &problem)) {
        return log_failure(&problem);
    }
    status = replay(&options, json, expect);
    if (expect) {
        expect_destroy(expect);
    }
    return status;
}
