#include "server/robot/run.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "proto/json_text.h"
#include "proto/utc.h"
#include "server/system/clock.h"

static const char LOG_FAILED[] =
    "a contact could not be written to the ADIF file; the server's log "
    "has the contact and the cause";
static const double RIG_SLACK_HZ = 50; // further off, the frequency is not the one that was checked

enum {
    TICK_MS = 50
};

static const char *const STAGE_NAMES[] = {[STAGE_IDLE] = "idle",
                                          [STAGE_CHECKING] = "checking",
                                          [STAGE_CALLING] = "calling",
                                          [STAGE_EXCHANGING] = "exchanging",
                                          [STAGE_SIGNING] = "signing"};

static const char *their_call(const RobotRun *run) {
    const Dialogue *dialogue = &run->dialogue;
    return dialogue->stage >= STAGE_EXCHANGING ? dialogue->contact.theirs.of[DETAIL_CALL] : "";
}

json_t *run_state_json(const RobotRun *run) {
    const char *state = run->setup.settings->enabled ? STAGE_NAMES[run->dialogue.stage] : "off";
    double left_s = fmax(0, run->dialogue.present_until_s - clock_monotonic_s());
    return json_pack("{ss ss so* so* so* so*}", "type", "robot_state", "state", state, "simulated",
                     run->owner && run->plan.simulated ? json_true() : NULL, "call",
                     json_optional_text(their_call(run)), "confirm_within_s",
                     run->owner ? json_real(json_round(left_s, 10)) : NULL, "message",
                     json_optional_text(run->message.text));
}

static void show_state(RobotRun *run) {
    run->shown_stage = run->dialogue.stage;
    (void)snprintf(run->shown_call, sizeof run->shown_call, "%s", their_call(run));
    watchers_send(&run->watchers, run_state_json(run));
}

static void show_text(RobotRun *run, const char *direction, const char *text) {
    watchers_send(&run->watchers, json_pack("{ss ss so}", "type", "robot_text", "direction",
                                            direction, "text", json_text(text)));
}

static void show_word(RobotRun *run) {
    if (run->word[0]) {
        show_text(run, "received", run->word);
        run->word[0] = '\0';
    }
}

// Whole words, so that two callers do not run into each other.
static void gather_word(RobotRun *run, const Event *event) {
    if (event->text[0] == ' ' || event->channel != run->word_channel ||
        strlen(run->word) + strlen(event->text) >= sizeof run->word) {
        show_word(run);
    }
    bool spaced = run->word[0] || event->text[0] == ' ';
    (void)stpcpy(stpcpy(strchr(run->word, '\0'), spaced ? "" : " "), event->text);
    run->word_channel = event->channel;
}

static void deliver(Subscriber *subscriber, const Notice *notice) {
    RobotRun *run = (RobotRun *)subscriber;
    const ReceiverStatus *receiver = run->plan.receiver;
    const Event *event = notice->event;
    if (strcmp(notice->stamp->node, receiver->node) == 0 &&
        strcmp(notice->stamp->receiver, receiver->name) == 0 &&
        dialogue_hear(&run->dialogue, event, clock_monotonic_s()) && event->type == EVENT_TEXT) {
        gather_word(run, event);
    }
}

static void log_any_contact(RobotRun *run) {
    const Contact *contact = dialogue_take_contact(&run->dialogue);
    if (!contact) {
        return;
    }
    const RobotPlan *plan = &run->plan;
    double utc_ahead_s = clock_utc_s() - clock_monotonic_s();
    double heard_hz = plan->receiver->center_hz != 0 ? plan->dialogue.freq_hz : 0;
    LogEntry entry = {*contact, llround((contact->start_s + utc_ahead_s) * 1e3),
                      llround((contact->end_s + utc_ahead_s) * 1e3),
                      plan->rig_hz > 0 ? plan->rig_hz : heard_hz};
    const Details *theirs = &contact->theirs;
    watchers_send(&run->watchers, json_pack("{ss so so ss so* so* so* so* so*}", "type",
                                            "robot_contact", "utc", utc_json(entry.start_utc_ms),
                                            "call", json_text(theirs->of[DETAIL_CALL]), "rst_sent",
                                            contact->ours.of[DETAIL_RST], "rst_received",
                                            json_optional_text(theirs->of[DETAIL_RST]), "name",
                                            json_optional_text(theirs->of[DETAIL_NAME]), "qth",
                                            json_optional_text(theirs->of[DETAIL_QTH]), "freq_hz",
                                            entry.freq_hz > 0 ? json_real(entry.freq_hz) : NULL,
                                            "simulated", plan->simulated ? json_true() : NULL));
    if (plan->simulated) {
        run->setup.log("simulated contact with %s; not logged", theirs->of[DETAIL_CALL]);
    } else {
        run->setup.log("the robot has worked %s", theirs->of[DETAIL_CALL]);
        logbook_add(&run->logbook, &entry);
    }
}

// Leaves the transmitter alone.
static void end(RobotRun *run, const char *why) {
    problem_set(&run->message, "%s", why);
    run->owner = NULL;
    dialogue_stop(&run->dialogue, run->message.text, clock_monotonic_s());
    (void)uv_timer_stop(&run->timer);
    hub_unsubscribe(&run->subscriber);
    if (!run->plan.keyed) {
        demo_partner_interrupt(run->partner);
    }
    show_word(run);
    log_any_contact(run);
    show_state(run);
}

void run_stop(RobotRun *run, const char *why) {
    if (!run->owner) {
        return;
    }
    end(run, why);
    if (run->plan.keyed && transmitter_status(run->setup.transmitter).busy) {
        transmitter_stop(run->setup.transmitter, STOP_ASKED);
    }
}

static void on_log_failure(void *context) {
    RobotRun *run = context;
    if (run->owner) {
        run_stop(run, LOG_FAILED);
    } else {
        problem_set(&run->message, "%s", LOG_FAILED);
        show_state(run);
    }
}

static void send_text(RobotRun *run, const char *text, double wpm) {
    Problem problem;
    if (!run->plan.keyed) {
        run->sent_at_s = demo_partner_send(run->partner, text, wpm);
    } else if (!transmitter_queue(run->setup.transmitter, text, wpm, &problem)) {
        run_stop(run, problem.text);
        return;
    }
    show_text(run, "sent", text);
}

// NULL while all is well.
static const char *find_obstacle(const RobotRun *run) {
    const RobotPlan *plan = &run->plan;
    if (plan->receiver->health.state != FEED_RUNNING) {
        return "the receiver has stopped, so the robot cannot listen";
    }
    if (plan->rig_hz > 0 && fabs(rig_transmit_hz(run->setup.rig) - plan->rig_hz) > RIG_SLACK_HZ) {
        return "the rig has left the frequency, or does not answer; start again";
    }
    return NULL;
}

static void on_tick(uv_timer_t *timer) {
    RobotRun *run = timer->data;
    Dialogue *dialogue = &run->dialogue;
    double now_s = clock_monotonic_s();
    const char *obstacle = find_obstacle(run);
    if (obstacle) {
        dialogue_stop(dialogue, obstacle, now_s);
    }
    if (!run->plan.keyed && now_s >= run->sent_at_s) {
        dialogue_sent(dialogue, now_s);
    }
    double wpm = 0;
    const char *text = dialogue_advance(dialogue, now_s, &wpm);
    if (dialogue->stage == STAGE_IDLE) {
        run_stop(run, dialogue->ending);
        return;
    }
    if (text) {
        show_word(run);
    }
    if (dialogue->stage != run->shown_stage || strcmp(their_call(run), run->shown_call) != 0) {
        show_state(run);
    }
    if (text) {
        send_text(run, text, wpm);
    }
    log_any_contact(run);
}

void run_on_transmitter(const TransmitterEvent *event, void *context) {
    RobotRun *run = context;
    bool bypassing = run->owner && !run->plan.keyed;
    if (event->kind == TRANSMITTER_EDGE && run->partner && !bypassing &&
        robot_keyer_is_dry(&run->setup)) {
        demo_partner_key(run->partner, event->down, event->at_s);
    }
    if (!run->owner || bypassing) {
        return;
    }
    if (event->kind == TRANSMITTER_STOPPED) {
        end(run, stop_message(event->reason));
    } else if (event->kind == TRANSMITTER_SENT) {
        dialogue_sent(&run->dialogue, clock_monotonic_s());
    } else if (event->kind == TRANSMITTER_EDGE && event->down && !run->dialogue.sending) {
        end(run, "the operator has taken over");
    }
}

void run_prepare(RobotRun *run, const RobotSetup *setup) {
    run->setup = *setup;
    run->subscriber = (Subscriber){.topics = TOPIC_TEXT, .deliver = deliver};
    run->logbook =
        (Logbook){.loop = setup->loop, .log = setup->log, .failed = on_log_failure, .context = run};
    (void)uv_timer_init(setup->loop, &run->timer);
    run->timer.data = run;
}

bool run_start(RobotRun *run, Client *owner, const RobotPlan *plan, Problem *problem) {
    if (plan->keyed && transmitter_status(run->setup.transmitter).text->count > 0) {
        return problem_set(problem, "text is being sent; wait for it, or stop it");
    }
    if (!plan->simulated && !logbook_open(&run->logbook, run->setup.settings->log)) {
        return problem_set(problem, "the ADIF file cannot be written; the server's log says why");
    }
    run->owner = owner;
    run->plan = *plan;
    run->message = (Problem){0};
    dialogue_start(&run->dialogue, &plan->dialogue, clock_monotonic_s());
    hub_subscribe(owner->hub, &run->subscriber);
    (void)uv_timer_start(&run->timer, on_tick, TICK_MS, TICK_MS);
    watchers_add(&run->watchers, owner);
    show_state(run);
    return true;
}

void run_confirm(RobotRun *run) {
    dialogue_confirm(&run->dialogue, clock_monotonic_s());
    if (run->dialogue.stage == STAGE_IDLE) {
        run_stop(run, run->dialogue.ending);
    } else {
        show_state(run);
    }
}
