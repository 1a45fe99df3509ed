#include "server/keyer/render.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/keyer/process/schedule.h"
#include "server/keyer/type_ahead.h"

enum {
    LETTERS_IN_HAND = 2 // so that PTT stays on between them
};

typedef struct {
    int letters_in_hand;
    bool tripped;
    StopReason reason;
} Rendering;

bool render_suits(const KeyerSettings *settings) {
    OutputSpec spec;
    if (settings->ptt_output || settings->rig ||
        !output_spec_parse(settings->output, LINE_KEY, &spec, &(Problem){0}) ||
        spec.kind != OUTPUT_TONE) {
        return false;
    }
    struct stat status;
    int error =
        strcmp(spec.path, "-") == 0 ? fstat(STDOUT_FILENO, &status) : stat(spec.path, &status);
    return error || S_ISREG(status.st_mode);
}

static void take_report(const KeyerReport *report, void *context) {
    Rendering *rendering = context;
    rendering->letters_in_hand -= report->kind == REPORT_LETTER_SENT;
    if (report->kind == REPORT_TRIPPED) {
        rendering->tripped = true;
        rendering->reason = report->reason;
    }
}

bool render_text(const KeyerSettings *settings, const Alphabet *alphabet, const char *text,
                 Problem *problem) {
    Lines lines;
    if (!lines_open(&lines, settings, problem)) {
        return false;
    }
    Rendering rendering = {0};
    Schedule *schedule = schedule_create(settings, &lines, take_report, &rendering);
    double now_s = 0;
    bool working = true;
    while (working && !rendering.tripped && (*text || !schedule_is_idle(schedule))) {
        if (*text && rendering.letters_in_hand <= LETTERS_IN_HAND) {
            Order order = {.kind = ORDER_LETTER, .letter.style = settings->style};
            text += text_letter(alphabet, text, &order.letter);
            rendering.letters_in_hand++;
            schedule_take(schedule, &order, now_s);
        } else {
            now_s = schedule_due_s(schedule);
            working = schedule_run(schedule, now_s, problem);
        }
    }
    schedule_destroy(schedule);
    lines_close(&lines, now_s);
    return working &&
           (!rendering.tripped ||
            problem_set(problem, "stopped, because %s; raise --%s if you mean it",
                        stop_message(rendering.reason),
                        rendering.reason == STOP_KEY_DOWN_LIMIT ? "max-key-down" : "max-transmit"));
}
