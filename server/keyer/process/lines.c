#include "server/keyer/process/lines.h"

static Driver *open_driver(const char *text, Line needed, const KeyerSettings *settings,
                           Problem *problem) {
    OutputSpec spec;
    if (!output_spec_parse(text, needed, &spec, problem)) {
        return NULL;
    }
    switch (spec.kind) {
    case OUTPUT_SERIAL:
        return serial_driver_open(&spec, problem);
    case OUTPUT_GPIO:
        return gpio_driver_open(&spec, problem);
    case OUTPUT_WINKEYER:
        return winkeyer_driver_open(&spec, settings, problem);
    case OUTPUT_TONE:
        return tone_driver_open(&spec, problem);
    case OUTPUT_LOG:
        return log_driver_open(&spec, problem);
    }
    return NULL;
}

bool lines_open(Lines *lines, const KeyerSettings *settings, Problem *problem) {
    *lines = (Lines){.output = open_driver(settings->output, LINE_KEY, settings, problem)};
    if (lines->output && settings->ptt_output) {
        lines->ptt_output = open_driver(settings->ptt_output, LINE_PTT, settings, problem);
        if (!lines->ptt_output) {
            lines->output->close(lines->output);
            return false;
        }
    }
    return lines->output != NULL;
}

void lines_close(Lines *lines, double now_s) {
    (void)lines_lift(lines, now_s, &(Problem){0});
    lines->output->close(lines->output);
    if (lines->ptt_output) {
        lines->ptt_output->close(lines->ptt_output);
    }
}

bool lines_set(const Lines *lines, Line line, bool on, double at_s, Problem *problem) {
    bool done = lines->output->set(lines->output, line, on, at_s, problem);
    if (line == LINE_PTT && lines->ptt_output) {
        done &= lines->ptt_output->set(lines->ptt_output, line, on, at_s, problem);
    }
    return done;
}

bool lines_lift(const Lines *lines, double now_s, Problem *problem) {
    if (lines->output->discard) {
        lines->output->discard(lines->output);
    }
    bool key_up = lines_set(lines, LINE_KEY, false, now_s, problem);
    return lines_set(lines, LINE_PTT, false, now_s, problem) && key_up;
}
