#include "server/synth/traffic.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/memory.h"

enum {
    CONTACT_SENTENCES = 4, // in one over
    MAX_PILE_UP = 5,       // callers at once
    NCDXF_DASHES = 4,
};

static const double CLOSING_QUIET_S = 1;  // a band ends on this much silence, or more
static const Range REPLY_S = {0.35, 0.8}; // in a contest
static const Range TURN_S = {0.6, 1.6};   // in a contact
static const Range CONTEST_LISTEN_S = {1.8, 3.6};
static const Range CQ_LISTEN_S = {4, 9};
static const Range CALLER_WPM = {22, 36};
static const double ANSWER_CHANCE = 0.5;  // that a contest CQ gets a caller
static const double CALLER_OFF_HZ = 70;   // at most, from the running station
static const double PILE_UP_OFF_HZ = 220; // callers spread out to be heard
static const double REPORT_HURRY = 1.25;  // contest programs send the report faster
static const double BEACON_CARRIER_S = 4;
static const double NCDXF_TURN_S = 10;
static const double NCDXF_DASH_S = 1;
static const double NCDXF_GAP_S = 0.15;
static const double NCDXF_STEP_DB = 10; // each dash is this much weaker

static const char *const CQS[] = {
    "CQ CQ DE # # K",      "CQ CQ CQ DE # # # K", "CQ DX DE # # <KN>",
    "CQ SOTA CQ DE # # K", "CQ CQ DE # # PSE K",
};
static const char *const CONTEST_CQS[] = {"CQ # # TEST", "CQ TEST #", "TEST # #", "CQ WW # #",
                                          "CQ # TEST"};
static const char *const THANKS[] = {"TU #", "TU", "R TU # TEST"};
static const char *const NCDXF_CALLS[] = {
    "4U1UN", "VE8AT", "W6WX", "KH6RS", "ZL6B", "VK6RBP", "JA2IGY", "RR9O", "VR2B",
    "4S7B",  "ZS6DN", "5Z4B", "4X6TU", "OH2B", "CS3B",   "LU4AA",  "OA4B", "YV5B",
};

Traffic traffic_start(const Plan *plan, const Slot *slot) {
    return (Traffic){
        .scene = &plan->scene, .slot = slot, .random = {slot->seed}, .now_s = slot->start_s};
}

KeyedText traffic_keying(const Traffic *traffic, const PlannedOver *over) {
    return keyed_text_start(traffic->scene->alphabet, over->text, &over->station.fist,
                            over->start_s, over->seed);
}

static double last_key_up_s(const Traffic *traffic) {
    return traffic->scene->seconds - CLOSING_QUIET_S;
}

// Sends as many whole words as the band has time for.
static void transmit(Traffic *traffic, const Station *station, const char *text) {
    if (traffic->ended) {
        return;
    }
    PlannedOver *over = &traffic->overs[traffic->over_count];
    *over = (PlannedOver){
        .station = *station, .start_s = traffic->now_s, .seed = random_bits(&traffic->random)};
    (void)snprintf(over->text, sizeof over->text, "%s", text);
    KeyedText keying = traffic_keying(traffic, over);
    KeyedMark mark;
    KeyedMark last = {0};
    KeyedMark word_end = {0};
    while (!traffic->ended && keyed_text_next(&keying, &mark)) {
        word_end = mark.starts_word ? last : word_end;
        traffic->ended = mark.up_s > last_key_up_s(traffic);
        last = traffic->ended ? word_end : mark;
    }
    over->text[last.text_end] = '\0';
    if (last.symbol) {
        traffic->now_s = over->end_s = last.up_s;
        traffic->over_count++;
    }
}

// '#' in the pattern is the sender's call.
static void say(Traffic *traffic, const Station *station, const char *pattern, const char *other) {
    char phrase[WORDS_PHRASE_BYTES];
    words_fill(pattern, station->call, other, phrase);
    transmit(traffic, station, phrase);
}

static void hold_key(Traffic *traffic, const Station *station, double seconds) {
    traffic->ended |= traffic->now_s + seconds > last_key_up_s(traffic);
    if (!traffic->ended) {
        traffic->overs[traffic->over_count++] = (PlannedOver){
            .station = *station, .start_s = traffic->now_s, .end_s = traffic->now_s + seconds};
        traffic->now_s += seconds;
    }
}

static void wait_a_while(Traffic *traffic, Range seconds) {
    traffic->now_s += random_in(&traffic->random, seconds);
}

static void leave_word_gap(Traffic *traffic, const Station *station) {
    traffic->now_s += station->fist.word_gap * fist_timing_dit_s(&station->fist);
}

static void send_sentence(Traffic *traffic, const Station *station) {
    char phrase[WORDS_PHRASE_BYTES];
    if (traffic->slot->activity == ACTIVITY_GROUPS) {
        words_groups(&traffic->random, phrase);
    } else {
        words_sentence(&traffic->random, phrase);
    }
    transmit(traffic, station, phrase);
    leave_word_gap(traffic, station);
}

static void text_round(Traffic *traffic) {
    const char *rest = traffic->scene->text + traffic->text_at;
    while (isspace((unsigned char)*rest)) {
        rest++;
    }
    size_t length = strnlen(rest, WORDS_PHRASE_BYTES - 1);
    while (rest[length] && !isspace((unsigned char)rest[length])) {
        length--;
    }
    char phrase[WORDS_PHRASE_BYTES];
    (void)snprintf(phrase, sizeof phrase, "%.*s", (int)length, rest);
    transmit(traffic, &traffic->slot->owner, phrase);
    leave_word_gap(traffic, &traffic->slot->owner);
    traffic->text_at = rest + length - traffic->scene->text;
    if (!rest[length]) {
        traffic->text_at = 0;
        traffic->ended |= traffic->scene->text_once;
        wait_a_while(traffic, CONTEST_LISTEN_S);
    }
}

static void contact_round(Traffic *traffic, const Station *sender, const Station *listener) {
    say(traffic, sender, "* DE #", listener->call);
    leave_word_gap(traffic, sender);
    for (int i = 0; i < CONTACT_SENTENCES; i++) {
        send_sentence(traffic, sender);
    }
    say(traffic, sender, "* DE # <KN>", listener->call);
    wait_a_while(traffic, TURN_S);
}

static void beacon_round(Traffic *traffic) {
    const Station *owner = &traffic->slot->owner;
    Random fixed = {owner->seed};
    char locator[] = "JN00";
    locator[2] += random_index(&fixed, 10);
    locator[3] += random_index(&fixed, 10);
    say(traffic, owner, "VVV DE # # LOC *", locator);
    wait_a_while(traffic, TURN_S);
    hold_key(traffic, owner, BEACON_CARRIER_S);
    wait_a_while(traffic, CONTEST_LISTEN_S);
}

static void ncdxf_round(Traffic *traffic) {
    const Scene *scene = traffic->scene;
    Station beacon = plan_draw_station(scene, scene->fist, scene->wpm, &traffic->random);
    (void)snprintf(beacon.call, sizeof beacon.call, "%s",
                   NCDXF_CALLS[traffic->round % COUNT_OF(NCDXF_CALLS)]);
    beacon.role = ROLE_BEACON;
    beacon.offset_hz = traffic->slot->owner.offset_hz;
    double next_turn_s = traffic->now_s + NCDXF_TURN_S;
    transmit(traffic, &beacon, beacon.call);
    leave_word_gap(traffic, &beacon);
    for (int i = 0; i < NCDXF_DASHES; i++) {
        hold_key(traffic, &beacon, NCDXF_DASH_S);
        traffic->now_s += NCDXF_GAP_S;
        beacon.snr_db -= NCDXF_STEP_DB;
    }
    traffic->now_s = fmax(traffic->now_s, next_turn_s);
}

// Returns the caller that gets the answer.
static Station call_in(Traffic *traffic, size_t callers, double off_hz) {
    Random *random = &traffic->random;
    double open_s = traffic->now_s;
    double quiet_s = open_s;
    Station loudest = {.snr_db = -INFINITY};
    for (size_t i = 0; i < callers; i++) {
        FistKind fist = random_chance(random, 0.5) ? FIST_MACHINE : FIST_PADDLE;
        Station caller = plan_draw_station(traffic->scene, fist, CALLER_WPM, random);
        caller.role = ROLE_CALLER;
        caller.offset_hz = traffic->slot->owner.offset_hz + random_between(random, -off_hz, off_hz);
        traffic->now_s = open_s;
        wait_a_while(traffic, REPLY_S);
        transmit(traffic, &caller, caller.call);
        quiet_s = fmax(quiet_s, traffic->now_s);
        loudest = caller.snr_db > loudest.snr_db ? caller : loudest;
    }
    traffic->now_s = quiet_s;
    return loudest;
}

static void work_caller(Traffic *traffic, const Station *caller) {
    Station owner = traffic->slot->owner;
    char serial[8];
    wait_a_while(traffic, REPLY_S);
    transmit(traffic, &owner, caller->call);
    leave_word_gap(traffic, &owner);
    owner.fist.wpm *= REPORT_HURRY;
    (void)snprintf(serial, sizeof serial, "%zu", 1 + (owner.seed % 500 + traffic->round) % 999);
    say(traffic, &owner, "5NN *", serial);
    wait_a_while(traffic, REPLY_S);
    (void)snprintf(serial, sizeof serial, "%zu", 1 + random_index(&traffic->random, 300));
    say(traffic, caller, "R 5NN *", serial);
    wait_a_while(traffic, REPLY_S);
}

// A round starts with the owner's CQ, or ends with its thanks, after which callers try at once.
static void contest_round(Traffic *traffic) {
    const Slot *slot = traffic->slot;
    Random *random = &traffic->random;
    bool pile_up = slot->activity == ACTIVITY_PILE_UP;
    bool answered =
        pile_up || (slot->activity == ACTIVITY_RUN && random_chance(random, ANSWER_CHANCE));
    if (traffic->round == 0 || !answered) {
        if (traffic->round > 0) {
            wait_a_while(traffic, CONTEST_LISTEN_S);
        }
        say(traffic, &slot->owner,
            pile_up ? "CQ DE # #" : CONTEST_CQS[slot->seed % COUNT_OF(CONTEST_CQS)], "");
        return;
    }
    Station caller =
        pile_up ? call_in(traffic, 2 + random_index(random, MAX_PILE_UP - 1), PILE_UP_OFF_HZ)
                : call_in(traffic, 1, CALLER_OFF_HZ);
    work_caller(traffic, &caller);
    say(traffic, &slot->owner, THANKS[random_index(random, COUNT_OF(THANKS))], "");
}

static void add_round(Traffic *traffic) {
    const Slot *slot = traffic->slot;
    const Station *sender = traffic->round % 2 ? &slot->partner : &slot->owner;
    const Station *listener = traffic->round % 2 ? &slot->owner : &slot->partner;
    switch (slot->activity) {
    case ACTIVITY_TALK:
    case ACTIVITY_GROUPS:
        send_sentence(traffic, &slot->owner);
        break;
    case ACTIVITY_TEXT:
        text_round(traffic);
        break;
    case ACTIVITY_SPEED_CHANGES:
    case ACTIVITY_TURNS:
        send_sentence(traffic, sender);
        wait_a_while(traffic, slot->activity == ACTIVITY_TURNS ? TURN_S : REPLY_S);
        break;
    case ACTIVITY_CONTACT:
        contact_round(traffic, sender, listener);
        break;
    case ACTIVITY_CQ:
    case ACTIVITY_UNUSUAL_CQ:
        say(traffic, &slot->owner, CQS[slot->seed % COUNT_OF(CQS)], "");
        wait_a_while(traffic, CQ_LISTEN_S);
        break;
    case ACTIVITY_BEACON:
        beacon_round(traffic);
        break;
    case ACTIVITY_NCDXF:
        ncdxf_round(traffic);
        break;
    case ACTIVITY_CONTEST_CQ:
    case ACTIVITY_RUN:
    case ACTIVITY_PILE_UP:
        contest_round(traffic);
        break;
    case ACTIVITY_NOT_MORSE:
    case ACTIVITY_MIXED:
        traffic->ended = true;
        break;
    }
}

bool traffic_next_round(Traffic *traffic) {
    traffic->over_count = 0;
    while (traffic->over_count == 0 && !traffic->ended) {
        add_round(traffic);
        traffic->round++;
    }
    return traffic->over_count > 0;
}

double traffic_text_seconds(const Plan *plan) {
    Plan unhurried = *plan;
    unhurried.scene.seconds = INFINITY;
    unhurried.scene.text_once = true;
    double end_s = 0;
    for (size_t i = 0; i < plan->slot_count; i++) {
        Traffic traffic = traffic_start(&unhurried, &plan->slots[i]);
        while (traffic_next_round(&traffic)) {
            end_s = fmax(end_s, traffic.overs[0].end_s);
        }
    }
    return floor(end_s + CLOSING_QUIET_S) + 1;
}
