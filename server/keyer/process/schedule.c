#include "server/keyer/process/schedule.h"

#include <math.h>
#include <stdlib.h>

#include "common/memory.h"

// Time to get from an order to its first edge, which would otherwise be late.
static const double START_MARGIN_S = 0.002;
static const double ROUNDING_S = 1e-6; // lets a mark last exactly as long as the limit
static const double BUSY_POLL_S = 0.01;

enum {
    MAX_STEPS = 1024,
    MAX_STEPS_OF_ORDER = 2 * SYMBOL_MAX_ELEMENTS + 2,
};

typedef enum {
    STEP_KEY_DOWN,
    STEP_KEY_UP,
    STEP_LETTER_START,
    STEP_LETTER_END,
} StepKind;

typedef struct {
    StepKind kind;
    double at_s;
    KeyedLetter letter; // at its start
} Step;

struct Schedule {
    const KeyerSettings *settings;
    const Lines *lines;
    ReportHandler *handler;
    void *context;

    uint32_t run;
    uint32_t orders_taken;
    bool idle_reported;
    bool tripped;
    bool failed;
    Problem failure;

    Step steps[MAX_STEPS]; // a ring, in order of time
    size_t first;
    size_t count;
    double last_step_s;
    double next_letter_s; // the end of the last letter's gap
    bool delegated;       // the device keys the present letter itself

    bool key_down;
    double key_moved_s;
    bool ptt_on;
    bool ptt_held;
    double ptt_moved_s;
    double ptt_release_s;
    double transmitting_since_s;
};

Schedule *schedule_create(const KeyerSettings *settings, const Lines *lines, ReportHandler *handler,
                          void *context) {
    Schedule *schedule = allocate(1, sizeof *schedule);
    schedule->settings = settings;
    schedule->lines = lines;
    schedule->handler = handler;
    schedule->context = context;
    schedule->idle_reported = true;
    schedule->ptt_moved_s = schedule->next_letter_s = -INFINITY;
    return schedule;
}

void schedule_destroy(Schedule *schedule) {
    free(schedule);
}

static void report(const Schedule *schedule, KeyerReport news) {
    news.run = schedule->run;
    news.orders_taken = schedule->orders_taken;
    schedule->handler(&news, schedule->context);
}

static void drive(Schedule *schedule, Line line, bool on, double at_s) {
    schedule->failed =
        schedule->failed || !lines_set(schedule->lines, line, on, at_s, &schedule->failure);
}

static void note_key(Schedule *schedule, bool down, double at_s) {
    if (schedule->key_down != down) {
        schedule->key_down = down;
        schedule->key_moved_s = at_s;
        schedule->ptt_release_s = at_s + schedule->settings->ptt_tail_ms / 1e3;
        report(schedule, (KeyerReport){.kind = REPORT_KEY, .on = down, .at_s = at_s});
    }
}

static void note_ptt(Schedule *schedule, bool on, double at_s) {
    if (schedule->ptt_on != on) {
        if (on && at_s - schedule->ptt_moved_s >= SCHEDULE_REST_S) {
            schedule->transmitting_since_s = at_s;
        }
        schedule->ptt_on = on;
        schedule->ptt_moved_s = schedule->ptt_release_s = at_s;
        report(schedule, (KeyerReport){.kind = REPORT_PTT, .on = on, .at_s = at_s});
    }
}

static void clear(Schedule *schedule, double now_s) {
    schedule->failed |= !lines_lift(schedule->lines, now_s, &schedule->failure);
    // A letter that went out whole keeps its gap.
    schedule->next_letter_s = schedule->count > 0 ? now_s : schedule->next_letter_s;
    schedule->count = 0;
    schedule->last_step_s = now_s;
    schedule->delegated = schedule->ptt_held = false;
    note_key(schedule, false, now_s);
    note_ptt(schedule, false, now_s);
}

void schedule_trip(Schedule *schedule, StopReason reason, double now_s) {
    if (!schedule->tripped) {
        schedule->tripped = true;
        clear(schedule, now_s);
        report(schedule, (KeyerReport){.kind = REPORT_TRIPPED, .reason = reason, .at_s = now_s});
    }
}

// Returns the earliest time at which the key may close.
static double raise_ptt(Schedule *schedule, double now_s) {
    if (!schedule->ptt_on) {
        note_ptt(schedule, true, now_s);
        drive(schedule, LINE_PTT, true, now_s);
    }
    return fmax(now_s, schedule->ptt_moved_s + schedule->settings->ptt_lead_ms / 1e3) +
           START_MARGIN_S;
}

static Step *add_step(Schedule *schedule, StepKind kind, double at_s) {
    Step *step = &schedule->steps[(schedule->first + schedule->count++) % MAX_STEPS];
    schedule->last_step_s = fmax(at_s, schedule->last_step_s);
    *step = (Step){.kind = kind, .at_s = schedule->last_step_s};
    return step;
}

static void add_letter(Schedule *schedule, const KeyedLetter *letter, double now_s) {
    LetterTimes times = letter_times(letter);
    // A word gap needs no PTT, and counts from the last letter however late it is typed.
    double start_s = schedule->next_letter_s;
    if (times.mark_count > 0) {
        start_s = fmax(fmax(start_s, schedule->last_step_s), raise_ptt(schedule, now_s));
    }
    add_step(schedule, STEP_LETTER_START, fmax(start_s, now_s))->letter = *letter;
    for (int i = 0; i < times.mark_count; i++) {
        add_step(schedule, STEP_KEY_DOWN, start_s + times.down_s[i]);
        add_step(schedule, STEP_KEY_UP, start_s + times.up_s[i]);
    }
    add_step(schedule, STEP_LETTER_END, now_s);
    schedule->next_letter_s = start_s + times.end_s;
}

static void add_tune(Schedule *schedule, double seconds, double now_s) {
    double start_s = fmax(raise_ptt(schedule, now_s), schedule->next_letter_s);
    start_s = add_step(schedule, STEP_KEY_DOWN, start_s)->at_s;
    add_step(schedule, STEP_KEY_UP, start_s + seconds);
}

static void add_edge(Schedule *schedule, bool down, double at_s, double now_s) {
    double earliest_s = down ? raise_ptt(schedule, now_s) : now_s;
    add_step(schedule, down ? STEP_KEY_DOWN : STEP_KEY_UP, fmax(at_s, earliest_s));
}

void schedule_take(Schedule *schedule, const Order *order, double now_s) {
    if (order->kind == ORDER_STOP) {
        clear(schedule, now_s);
        schedule->run = order->run;
        schedule->orders_taken = 0;
        schedule->tripped = false;
        return;
    }
    if (order->kind == ORDER_HEARTBEAT || schedule->tripped || order->run != schedule->run) {
        return;
    }
    if (schedule->count + MAX_STEPS_OF_ORDER > MAX_STEPS) {
        schedule_trip(schedule, STOP_BAD_TIMING, now_s);
        return;
    }
    schedule->orders_taken++;
    schedule->idle_reported = false;
    if (order->kind == ORDER_LETTER) {
        add_letter(schedule, &order->letter, now_s);
    } else if (order->kind == ORDER_TUNE) {
        add_tune(schedule, order->seconds, now_s);
    } else if (order->kind == ORDER_EDGE) {
        add_edge(schedule, order->on, order->seconds, now_s);
    } else {
        schedule->ptt_held = order->on;
        if (order->on) {
            (void)raise_ptt(schedule, now_s);
        }
    }
}

static void take_step(Schedule *schedule) {
    Step step = schedule->steps[schedule->first];
    schedule->first = (schedule->first + 1) % MAX_STEPS;
    schedule->count--;
    Driver *output = schedule->lines->output;
    if (step.kind == STEP_LETTER_START) {
        schedule->delegated =
            output->take_letter && output->take_letter(output, &step.letter, step.at_s);
    } else if (step.kind == STEP_LETTER_END) {
        schedule->delegated = false;
        report(schedule, (KeyerReport){.kind = REPORT_LETTER_SENT, .at_s = step.at_s});
    } else {
        if (!schedule->delegated) {
            drive(schedule, LINE_KEY, step.kind == STEP_KEY_DOWN, step.at_s);
        }
        note_key(schedule, step.kind == STEP_KEY_DOWN, step.at_s);
    }
}

static double step_due_s(const Schedule *schedule) {
    return schedule->count > 0 ? schedule->steps[schedule->first].at_s : INFINITY;
}

static double limit_due_s(const Schedule *schedule, StopReason *reason) {
    const KeyerSettings *limits = schedule->settings;
    double key_s = schedule->key_down ? schedule->key_moved_s + limits->max_key_down_s : INFINITY;
    double ptt_s =
        schedule->ptt_on ? schedule->transmitting_since_s + limits->max_transmit_s : INFINITY;
    *reason = key_s < ptt_s ? STOP_KEY_DOWN_LIMIT : STOP_TRANSMIT_LIMIT;
    return fmin(key_s, ptt_s) + ROUNDING_S;
}

static double release_due_s(const Schedule *schedule) {
    bool needed = schedule->count > 0 || schedule->key_down || schedule->ptt_held;
    return schedule->ptt_on && !needed ? schedule->ptt_release_s : INFINITY;
}

double schedule_due_s(const Schedule *schedule) {
    return fmin(fmin(step_due_s(schedule), release_due_s(schedule)),
                limit_due_s(schedule, &(StopReason){0}));
}

bool schedule_is_idle(const Schedule *schedule) {
    return schedule->count == 0 && !schedule->ptt_on;
}

static void tend_device(Schedule *schedule, double now_s) {
    Driver *output = schedule->lines->output;
    schedule->failed =
        schedule->failed || (output->tend && !output->tend(output, now_s, &schedule->failure));
    if (output->interrupted && !schedule_is_idle(schedule)) {
        schedule_trip(schedule, STOP_ASKED, now_s);
    }
    output->interrupted = false;
}

bool schedule_run(Schedule *schedule, double now_s, Problem *problem) {
    while (!schedule->failed && schedule_due_s(schedule) <= now_s) {
        StopReason reason = STOP_ASKED;
        double limit_s = limit_due_s(schedule, &reason);
        if (limit_s <= schedule_due_s(schedule)) {
            schedule_trip(schedule, reason, now_s);
        } else if (schedule->count > 0) {
            take_step(schedule);
        } else if (schedule->lines->output->busy) {
            schedule->ptt_release_s = now_s + BUSY_POLL_S;
        } else {
            drive(schedule, LINE_PTT, false, now_s);
            note_ptt(schedule, false, now_s);
        }
    }
    tend_device(schedule, now_s);
    if (schedule->failed) {
        *problem = schedule->failure;
        return false;
    }
    if (schedule_is_idle(schedule) && !schedule->idle_reported && !schedule->tripped) {
        schedule->idle_reported = true;
        report(schedule, (KeyerReport){.kind = REPORT_IDLE, .at_s = now_s});
    }
    return true;
}
