#include "server/keyer/transmitter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/keyer/journal.h"
#include "server/keyer/process/schedule.h"
#include "server/system/clock.h"

enum {
    TICK_MS = 50,
    // After a stall, the loop needs a few turns to read everything that has piled up.
    STALE_TICKS = 5,
};

struct Transmitter {
    Keyer *keyer;
    const KeyerSettings *settings;
    const Alphabet *alphabet;
    LogFunction *log;
    Journal *journal;
    uv_poll_t reports;
    uv_timer_t tick;
    LIST_HEAD(, TransmitterObserver) observers;

    bool held;
    Holder holder;
    double heard_s; // from the holder
    SendingStyle style;
    TypeAhead text;

    uint32_t run;
    uint32_t orders_given;
    bool busy;
    bool transmitting;
    bool tuning;
    bool live_key_down;  // after the last edge that was ordered
    double live_until_s; // that edge's time
    double idle_since_s;

    bool failed;
    Problem inhibit; // empty if there is none
    double resting_until_s;
    double tended_s; // just before the last heartbeat
    int stale_ticks; // still to come
};

static void announce(Transmitter *transmitter, TransmitterEvent event) {
    for (TransmitterObserver *each = LIST_FIRST(&transmitter->observers); each;
         each = LIST_NEXT(each, link)) {
        each->notify(&event, each->context);
    }
}

static void announce_kind(Transmitter *transmitter, TransmitterEventKind kind) {
    announce(transmitter, (TransmitterEvent){.kind = kind});
}

static void give(Transmitter *transmitter, Order order, const char *way) {
    if (way) {
        journal_begin(transmitter->journal, transmitter->holder.name, transmitter->holder.address,
                      way);
    }
    order.run = transmitter->run;
    transmitter->orders_given++;
    transmitter->busy = true;
    keyer_order(transmitter->keyer, &order);
}

static void give_letters(Transmitter *transmitter) {
    for (const KeyedLetter *letter;
         (letter = type_ahead_fix(&transmitter->text, &transmitter->style));) {
        give(transmitter, (Order){.kind = ORDER_LETTER, .letter = *letter},
             letter->code[0] ? "text" : NULL);
    }
    announce_kind(transmitter, TRANSMITTER_PROGRESS);
}

void transmitter_stop(Transmitter *transmitter, StopReason reason) {
    keyer_order(transmitter->keyer, &(Order){.kind = ORDER_STOP, .run = ++transmitter->run});
    bool was_busy = transmitter->busy;
    bool was_held = transmitter->held;
    transmitter->orders_given = 0;
    transmitter->busy = transmitter->tuning = transmitter->live_key_down = false;
    transmitter->live_until_s = 0;
    transmitter->held = was_held && !stop_frees_key(reason);
    if (reason == STOP_KEY_DOWN_LIMIT || reason == STOP_TRANSMIT_LIMIT) {
        transmitter->resting_until_s = clock_monotonic_s() + SCHEDULE_REST_S;
    }
    if (reason == STOP_STALLED) {
        transmitter->stale_ticks = STALE_TICKS;
    }
    type_ahead_drop(&transmitter->text);
    journal_end(transmitter->journal, was_busy ? stop_name(reason) : "done");
    if (was_held) {
        announce_kind(transmitter, TRANSMITTER_PROGRESS);
        announce(transmitter, (TransmitterEvent){.kind = TRANSMITTER_STOPPED, .reason = reason});
    }
    announce_kind(transmitter, TRANSMITTER_CHANGED);
}

static void notice_failure(Transmitter *transmitter) {
    const char *failure = keyer_failure(transmitter->keyer);
    if (failure && !transmitter->failed) {
        transmitter->failed = true;
        transmitter->transmitting = false;
        (void)uv_poll_stop(&transmitter->reports);
        transmitter->log("%s", failure);
        transmitter_stop(transmitter, STOP_FAILED);
    }
}

// Runs before any input is acted on, because a loop that thaws reads its sockets before its timers.
// It counts from the last heartbeat, as the keyer process does, so it sees every stall that does.
static void check_deadlines(Transmitter *transmitter) {
    double now_s = clock_monotonic_s();
    double timeout_s = transmitter->settings->timeout_s;
    if (transmitter->tended_s > 0 && now_s - transmitter->tended_s > timeout_s) {
        transmitter->tended_s = now_s;
        transmitter_stop(transmitter, STOP_STALLED);
    } else if (transmitter->held && transmitter->holder.attended &&
               now_s - transmitter->heard_s > timeout_s) {
        transmitter_stop(transmitter, STOP_SILENT_LINK);
    }
}

static void take_report_of_run(Transmitter *transmitter, const KeyerReport *report) {
    if (report->kind == REPORT_TRIPPED) {
        transmitter_stop(transmitter, report->reason);
    } else if (report->kind == REPORT_LETTER_SENT) {
        journal_note_text(transmitter->journal, type_ahead_advance(&transmitter->text)->typed);
        give_letters(transmitter);
        if (transmitter->text.count == 0 && report->run == transmitter->run) {
            announce_kind(transmitter, TRANSMITTER_SENT);
        }
    } else if (report->kind == REPORT_IDLE && report->orders_taken == transmitter->orders_given) {
        transmitter->busy = false;
        transmitter->idle_since_s = report->at_s;
        announce_kind(transmitter, TRANSMITTER_CHANGED);
    } else if (report->kind == REPORT_KEY) {
        transmitter->tuning = transmitter->tuning && report->on;
        journal_note_key(transmitter->journal, report->on, report->at_s);
    }
}

static void on_reports(uv_poll_t *handle, int status, int events) {
    (void)status; // an error shows in the read
    (void)events;
    Transmitter *transmitter = handle->data;
    check_deadlines(transmitter);
    KeyerReport report;
    while (keyer_read(transmitter->keyer, &report)) {
        if (report.run == transmitter->run) {
            take_report_of_run(transmitter, &report);
        }
        if (report.kind == REPORT_KEY) {
            announce(transmitter, (TransmitterEvent){.kind = TRANSMITTER_EDGE,
                                                     .down = report.on,
                                                     .at_s = report.at_s});
        } else if (report.kind == REPORT_PTT) {
            transmitter->transmitting = report.on;
            announce_kind(transmitter, TRANSMITTER_CHANGED);
        }
    }
    notice_failure(transmitter);
}

static void on_tick(uv_timer_t *handle) {
    Transmitter *transmitter = handle->data;
    double now_s = clock_monotonic_s();
    transmitter->stale_ticks -= transmitter->stale_ticks > 0;
    check_deadlines(transmitter);
    transmitter->tended_s = fmax(transmitter->tended_s, now_s);
    keyer_tend(transmitter->keyer);
    notice_failure(transmitter);
    if (!transmitter->busy && now_s - transmitter->idle_since_s >= SCHEDULE_REST_S) {
        journal_end(transmitter->journal, "done");
    }
}

Transmitter *transmitter_create(uv_loop_t *loop, Keyer *keyer, const Alphabet *alphabet,
                                LogFunction *log, Problem *problem) {
    Journal *journal = journal_create(keyer_settings(keyer)->log, log, problem);
    if (!journal) {
        return NULL;
    }
    Transmitter *transmitter = allocate(1, sizeof *transmitter);
    transmitter->keyer = keyer;
    transmitter->settings = keyer_settings(keyer);
    transmitter->alphabet = alphabet;
    transmitter->log = log;
    transmitter->journal = journal;
    transmitter->style = transmitter->settings->style;
    int error = uv_poll_init(loop, &transmitter->reports, keyer_socket(keyer));
    if (error) {
        problem_set(problem, "cannot watch the keyer process: %s", uv_strerror(error));
        transmitter_destroy(transmitter);
        return NULL;
    }
    (void)uv_timer_init(loop, &transmitter->tick);
    transmitter->reports.data = transmitter->tick.data = transmitter;
    (void)uv_poll_start(&transmitter->reports, UV_READABLE, on_reports);
    (void)uv_timer_start(&transmitter->tick, on_tick, 0, TICK_MS);
    return transmitter;
}

void transmitter_close(Transmitter *transmitter) {
    transmitter->failed = true;
    transmitter_stop(transmitter, STOP_SHUTDOWN);
    uv_close((uv_handle_t *)&transmitter->reports, NULL);
    uv_close((uv_handle_t *)&transmitter->tick, NULL);
}

void transmitter_destroy(Transmitter *transmitter) {
    journal_destroy(transmitter->journal);
    free(transmitter);
}

void transmitter_observe(Transmitter *transmitter, TransmitterObserver *observer) {
    LIST_INSERT_HEAD(&transmitter->observers, observer, link);
}

void transmitter_unobserve(TransmitterObserver *observer) {
    LIST_REMOVE(observer, link);
}

bool transmitter_take(Transmitter *transmitter, const Holder *holder, Problem *problem) {
    check_deadlines(transmitter);
    if (transmitter->failed) {
        return problem_set(problem, "the keyer has failed; see the server's log, and restart it");
    }
    if (transmitter->stale_ticks > 0) {
        return problem_set(problem, "the server stood still, so this may be stale; try again");
    }
    if (transmitter->held) {
        return transmitter->holder.owner == holder->owner ||
               problem_set(problem, "%s holds the key; wait until it is free",
                           transmitter->holder.name);
    }
    transmitter->held = true;
    transmitter->holder = *holder;
    transmitter->heard_s = clock_monotonic_s();
    transmitter->text.sent = 0;
    announce_kind(transmitter, TRANSMITTER_CHANGED);
    return true;
}

const Holder *transmitter_holder(const Transmitter *transmitter) {
    return transmitter->held ? &transmitter->holder : NULL;
}

bool transmitter_hear(Transmitter *transmitter, const void *owner) {
    check_deadlines(transmitter);
    bool holds = transmitter->held && transmitter->holder.owner == owner;
    if (holds) {
        transmitter->heard_s = clock_monotonic_s();
    }
    return holds;
}

// `way` is ORDER_HOLD_PTT for what goes with any other.
static bool may_send(Transmitter *transmitter, OrderKind way, Problem *problem) {
    check_deadlines(transmitter);
    double now_s = clock_monotonic_s();
    if (!transmitter->held) {
        return problem_set(problem, "nobody holds the key; take it first");
    }
    if (transmitter->inhibit.text[0]) {
        return problem_set(problem, "%s", transmitter->inhibit.text);
    }
    if (now_s < transmitter->resting_until_s) {
        return problem_set(problem, "a limit was reached; let the transmitter rest for %g s",
                           SCHEDULE_REST_S);
    }
    bool live = transmitter->live_key_down || now_s < transmitter->live_until_s;
    bool clash = transmitter->tuning || (way != ORDER_LETTER && transmitter->text.count > 0) ||
                 (way != ORDER_EDGE && live);
    return way == ORDER_HOLD_PTT || !clash ||
           problem_set(problem, "something else is being sent; wait for it, or stop it");
}

bool transmitter_edit(Transmitter *transmitter, const TextEdit *edit, Problem *problem) {
    if (edit->wpm != 0 && !(edit->wpm >= SENDING_MIN_WPM && edit->wpm <= SENDING_MAX_WPM)) {
        return problem_set(problem, "the speed must be from %d to %d WPM", SENDING_MIN_WPM,
                           SENDING_MAX_WPM);
    }
    if (!may_send(transmitter, ORDER_LETTER, problem) ||
        !type_ahead_edit(&transmitter->text, transmitter->alphabet, edit, problem)) {
        return false;
    }
    give_letters(transmitter);
    return true;
}

bool transmitter_queue(Transmitter *transmitter, const char *text, double wpm, Problem *problem) {
    TextEdit edit = {.at = type_ahead_length(&transmitter->text), .text = text, .wpm = wpm};
    return transmitter_edit(transmitter, &edit, problem);
}

bool transmitter_tune(Transmitter *transmitter, double seconds, Problem *problem) {
    if (!may_send(transmitter, ORDER_TUNE, problem)) {
        return false;
    }
    transmitter->tuning = true;
    give(transmitter, (Order){.kind = ORDER_TUNE, .seconds = seconds}, "tune");
    return true;
}

bool transmitter_edge(Transmitter *transmitter, bool down, double at_s, Problem *problem) {
    if (down == transmitter->live_key_down) {
        return true;
    }
    // Nothing may stand in the way of lifting the key.
    if (down && !may_send(transmitter, ORDER_EDGE, problem)) {
        return false;
    }
    transmitter->live_key_down = down;
    transmitter->live_until_s = at_s;
    give(transmitter, (Order){.kind = ORDER_EDGE, .on = down, .seconds = at_s}, "live");
    return true;
}

bool transmitter_hold_ptt(Transmitter *transmitter, bool on, Problem *problem) {
    if (on && !may_send(transmitter, ORDER_HOLD_PTT, problem)) {
        return false;
    }
    give(transmitter, (Order){.kind = ORDER_HOLD_PTT, .on = on}, on ? "ptt" : NULL);
    return true;
}

void transmitter_set_style(Transmitter *transmitter, const SendingStyle *style) {
    transmitter->style = *style;
    announce_kind(transmitter, TRANSMITTER_CHANGED);
}

void transmitter_inhibit(Transmitter *transmitter, const char *reason) {
    if (strcmp(transmitter->inhibit.text, reason ? reason : "") == 0) {
        return;
    }
    problem_set(&transmitter->inhibit, "%s", reason ? reason : "");
    if (reason && transmitter->busy) {
        transmitter_stop(transmitter, STOP_INHIBIT);
    } else {
        announce_kind(transmitter, TRANSMITTER_CHANGED);
    }
}

TransmitterStatus transmitter_status(const Transmitter *transmitter) {
    return (TransmitterStatus){
        .failed = transmitter->failed,
        .busy = transmitter->busy,
        .tuning = transmitter->tuning,
        .transmitting = transmitter->transmitting,
        .inhibit = transmitter->inhibit.text[0] ? transmitter->inhibit.text : NULL,
        .style = transmitter->style,
        .text = &transmitter->text,
    };
}
