#include "server/robot/dialogue.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "decoder/spotter/call_distance.h"
#include "proto/keying.h"

static const char BUSY[] = "the frequency is in use; choose another";
static const char UNANSWERED[] = "nobody answered; start again, or choose another frequency";
static const char ABSENT[] = "the control operator did not confirm presence in time";

static const double SLOW_START_DITS = 30; // a slow station's first letters take this much longer
static const double S_UNIT_DB = 6;
static const double S_UNITS_AT_NOISE = 3;
static const double FULLY_READABLE_DB = 3;

enum {
    SURE_COPIES = 2 // of a call, that agree
};

static const char *own_call(const Dialogue *dialogue) {
    return dialogue->setup.own.of[DETAIL_CALL];
}

static void enter(Dialogue *dialogue, Stage stage) {
    dialogue->rounds = dialogue->stage == stage ? dialogue->rounds : 0;
    dialogue->stage = stage;
}

static void say(Dialogue *dialogue, Script script) {
    dialogue->script = script;
    dialogue->sending = true;
}

static void begin_listening(Dialogue *dialogue, double now_s) {
    bool locked = dialogue->stage >= STAGE_EXCHANGING;
    listener_start(&dialogue->listener, locked ? dialogue->caller_hz : dialogue->setup.freq_hz,
                   locked ? DIALOGUE_LOCK_HZ : DIALOGUE_REACH_HZ);
    dialogue->sending = false;
    dialogue->listening_since_s = now_s;
}

void dialogue_start(Dialogue *dialogue, const DialogueSetup *setup, double now_s) {
    *dialogue = (Dialogue){.stage = STAGE_CHECKING, .setup = *setup, .wpm = setup->wpm};
    dialogue->present_until_s = now_s + setup->settings.presence_s;
    begin_listening(dialogue, now_s);
}

// An answer to our report shows that both calls have been copied.
static bool is_answered(const Dialogue *dialogue) {
    const Details *theirs = &dialogue->contact.theirs;
    return theirs->of[DETAIL_RST][0] || theirs->of[DETAIL_NAME][0] || theirs->of[DETAIL_QTH][0];
}

static void close_contact(Dialogue *dialogue, double now_s) {
    if (dialogue->stage == STAGE_EXCHANGING && is_answered(dialogue)) {
        dialogue->contact.end_s = now_s;
        dialogue->contact_due = true;
    }
}

void dialogue_stop(Dialogue *dialogue, const char *why, double now_s) {
    if (dialogue->stage != STAGE_IDLE) {
        close_contact(dialogue, now_s);
        dialogue->stage = STAGE_IDLE;
        dialogue->ending = why;
        dialogue->sending = false;
    }
}

static void check_presence(Dialogue *dialogue, double now_s) {
    if (now_s >= dialogue->present_until_s) {
        dialogue_stop(dialogue, ABSENT, now_s);
    }
}

void dialogue_confirm(Dialogue *dialogue, double now_s) {
    check_presence(dialogue, now_s);
    dialogue->present_until_s = now_s + dialogue->setup.settings.presence_s;
}

bool dialogue_hear(Dialogue *dialogue, const Event *event, double now_s) {
    bool wanted = dialogue->stage != STAGE_IDLE && !dialogue->sending &&
                  listener_covers(&dialogue->listener, event);
    if (wanted) {
        listener_hear(&dialogue->listener, event, now_s);
    }
    return wanted;
}

void dialogue_sent(Dialogue *dialogue, double now_s) {
    if (dialogue->sending) {
        begin_listening(dialogue, now_s);
    }
}

static void call_cq(Dialogue *dialogue, double now_s) {
    enter(dialogue, STAGE_CALLING);
    if (dialogue->rounds++ >= dialogue->setup.settings.max_calls) {
        dialogue_stop(dialogue, UNANSWERED, now_s);
        return;
    }
    dialogue->queries = 0;
    dialogue->callers = (CallTally){0};
    dialogue->wpm = dialogue->setup.wpm;
    say(dialogue, script_cq(&dialogue->setup.own));
}

// A lone E or T is static more often than an answer.
static bool is_in_use(const Listener *listener) {
    for (size_t i = 0; i < listener->count; i++) {
        const char *text = listener->overs[i].text;
        if (strlen(text) > 1 || strspn(text, "ET") < strlen(text)) {
            return true;
        }
    }
    return false;
}

static void check_frequency(Dialogue *dialogue, double now_s) {
    if (is_in_use(&dialogue->listener)) {
        dialogue_stop(dialogue, BUSY, now_s);
    } else if (dialogue->rounds++ < DIALOGUE_QRL_TIMES) {
        say(dialogue, (Script){"QRL?"});
    } else {
        call_cq(dialogue, now_s);
    }
}

static void follow(Dialogue *dialogue, const Over *over) {
    dialogue->caller_hz = over->freq_hz;
    dialogue->wpm = fmax(SENDING_MIN_WPM, fmin(SENDING_MAX_WPM, round(over->wpm)));
}

static void send_over(Dialogue *dialogue, unsigned tells, Detail asked) {
    const Contact *contact = &dialogue->contact;
    unsigned asks = asked < DETAIL_COUNT ? 1U << asked : 0;
    dialogue->asked = asked;
    dialogue->rounds++;
    say(dialogue, script_over(&contact->ours, contact->theirs.of[DETAIL_CALL], tells, asks));
}

static void open_contact(Dialogue *dialogue, const char *call, double snr_db, double now_s) {
    Contact *contact = &dialogue->contact;
    *contact = (Contact){.ours = dialogue->setup.own, .start_s = now_s};
    (void)snprintf(contact->theirs.of[DETAIL_CALL], DETAIL_BYTES, "%s", call);
    int strength = (int)fmax(2, fmin(9, round(S_UNITS_AT_NOISE + snr_db / S_UNIT_DB)));
    (void)snprintf(contact->ours.of[DETAIL_RST], DETAIL_BYTES, "%d%d9",
                   snr_db >= FULLY_READABLE_DB ? 5 : 4, strength);
    memset(dialogue->times_asked, 0, sizeof dialogue->times_asked);
    dialogue->silences = 0;
    enter(dialogue, STAGE_EXCHANGING);
    send_over(dialogue, SCRIPT_EXCHANGE, DETAIL_COUNT);
}

typedef struct {
    const Over *over; // NULL if nobody has called
    CallTally calls;  // with what the same station sent before
    int copies;       // of the best of them
} Caller;

static Caller weigh_caller(const Dialogue *dialogue, const Over *over, const Copy *copy) {
    Caller caller = {.over = over};
    if (fabs(over->freq_hz - dialogue->caller_hz) <= DIALOGUE_LOCK_HZ) {
        caller.calls = dialogue->callers;
    }
    const HeardCall *doubted = tally_best(&caller.calls);
    if (doubted && copy->confirms && copy->senders.count == 0) {
        HeardCall confirmed = *doubted;
        tally_add(&caller.calls, confirmed.call, 1);
    }
    for (size_t i = 0; i < copy->senders.count; i++) {
        tally_add(&caller.calls, copy->senders.calls[i].call, copy->senders.calls[i].times);
    }
    const HeardCall *best = tally_best(&caller.calls);
    caller.copies = !best ? 0 : best->times < SURE_COPIES ? best->times : SURE_COPIES;
    return caller;
}

static bool is_better(const Caller *one, const Caller *other) {
    if (!other->over || one->copies != other->copies) {
        return !other->over || one->copies > other->copies;
    }
    return one->over->snr_db > other->over->snr_db;
}

static void answer_caller(Dialogue *dialogue, const Caller *caller, double now_s) {
    follow(dialogue, caller->over);
    dialogue->callers = caller->calls;
    const HeardCall *best = tally_best(&dialogue->callers);
    if (best && caller->copies >= SURE_COPIES) {
        open_contact(dialogue, best->call, caller->over->snr_db, now_s);
    } else if (dialogue->queries++ >= DIALOGUE_MAX_REPEATS) {
        call_cq(dialogue, now_s);
    } else {
        const Details *own = &dialogue->setup.own;
        say(dialogue, best ? script_doubt(own, best->call) : script_qrz(own));
    }
}

static void pick_caller(Dialogue *dialogue, double now_s) {
    const Listener *listener = &dialogue->listener;
    Caller chosen = {0};
    bool taken = false;
    for (const Over *over = listener->overs; over < listener->overs + listener->count; over++) {
        Copy copy = copy_read(over->text, own_call(dialogue));
        if (copy.calls_cq || copy.asks_qrl || copy_is_for_another(&copy, own_call(dialogue))) {
            taken = true;
            continue;
        }
        Caller caller = weigh_caller(dialogue, over, &copy);
        if ((caller.copies > 0 || listener_has_words(listener)) && is_better(&caller, &chosen)) {
            chosen = caller;
        }
    }
    if (taken && chosen.copies == 0) {
        dialogue_stop(dialogue, BUSY, now_s);
    } else if (chosen.over) {
        answer_caller(dialogue, &chosen, now_s);
    } else {
        call_cq(dialogue, now_s);
    }
}

// A station that hears its call sent wrongly repeats it.
static void correct_call(Dialogue *dialogue, const Copy *copy) {
    char *call = dialogue->contact.theirs.of[DETAIL_CALL];
    const HeardCall *best = tally_best(&copy->senders);
    if (best && best->times >= SURE_COPIES && calls_resemble(best->call, call)) {
        memcpy(call, best->call, DETAIL_BYTES);
    }
}

static void take_details(Dialogue *dialogue, const Copy *copy) {
    correct_call(dialogue, copy);
    for (Detail each = DETAIL_RST; each < DETAIL_COUNT; each++) {
        const char *told = copy->details.of[each];
        if (!told[0] && each == dialogue->asked && each != DETAIL_RST) {
            told = copy->repeated;
        }
        if (told[0]) {
            memcpy(dialogue->contact.theirs.of[each], told, DETAIL_BYTES);
        }
    }
}

// DETAIL_COUNT if nothing is worth asking for.
static Detail next_to_ask(Dialogue *dialogue) {
    for (Detail each = DETAIL_RST; each < DETAIL_COUNT; each++) {
        if (!dialogue->contact.theirs.of[each][0] &&
            dialogue->times_asked[each]++ < DIALOGUE_MAX_REPEATS) {
            return each;
        }
    }
    return DETAIL_COUNT;
}

static void end_exchange(Dialogue *dialogue, double now_s) {
    if (!is_answered(dialogue)) {
        call_cq(dialogue, now_s);
        return;
    }
    close_contact(dialogue, now_s);
    enter(dialogue, STAGE_SIGNING);
    say(dialogue, script_farewell(&dialogue->contact.ours, &dialogue->contact.theirs));
}

static void exchange(Dialogue *dialogue, double now_s) {
    const Over *over = listener_longest(&dialogue->listener);
    Copy copy = copy_read(over ? over->text : "", own_call(dialogue));
    bool heard = over && listener_has_words(&dialogue->listener) && !copy.calls_cq;
    dialogue->silences = heard ? 0 : dialogue->silences + 1;
    if (heard) {
        follow(dialogue, over);
        take_details(dialogue, &copy);
    }
    unsigned tells = copy.asks_again ? SCRIPT_EXCHANGE : copy.asks;
    if (!is_answered(dialogue) && !tells) {
        tells = SCRIPT_EXCHANGE;
    }
    Detail asked = is_answered(dialogue) && !copy.closes ? next_to_ask(dialogue) : DETAIL_COUNT;
    if (dialogue->silences > DIALOGUE_MAX_REPEATS || dialogue->rounds >= DIALOGUE_MAX_OVERS ||
        (!tells && asked == DETAIL_COUNT)) {
        end_exchange(dialogue, now_s);
    } else {
        send_over(dialogue, tells, asked);
    }
}

static bool is_our_turn(const Dialogue *dialogue, double now_s) {
    const Listener *listener = &dialogue->listener;
    double listened_s = now_s - dialogue->listening_since_s;
    double patience_s = dialogue->setup.settings.listen_s;
    if (dialogue->stage == STAGE_CHECKING) {
        return listened_s >= patience_s;
    }
    patience_s += SLOW_START_DITS * SENDING_DIT_S_AT_1_WPM / dialogue->wpm;
    return listener_is_quiet(listener, now_s) &&
           (listener_has_words(listener) || listened_s >= patience_s);
}

static void take_turn(Dialogue *dialogue, double now_s) {
    if (dialogue->stage == STAGE_CHECKING) {
        check_frequency(dialogue, now_s);
    } else if (dialogue->stage == STAGE_CALLING) {
        pick_caller(dialogue, now_s);
    } else if (dialogue->stage == STAGE_EXCHANGING) {
        exchange(dialogue, now_s);
    } else {
        call_cq(dialogue, now_s);
    }
}

const char *dialogue_advance(Dialogue *dialogue, double now_s, double *wpm) {
    check_presence(dialogue, now_s);
    if (dialogue->stage == STAGE_IDLE || dialogue->sending) {
        return NULL;
    }
    if (is_our_turn(dialogue, now_s)) {
        listener_drop_echo(&dialogue->listener, dialogue->script.text);
    }
    if (is_our_turn(dialogue, now_s)) {
        take_turn(dialogue, now_s);
    } else if (now_s - dialogue->listening_since_s > DIALOGUE_MAX_LISTEN_S) {
        dialogue_stop(dialogue, BUSY, now_s);
    }
    *wpm = dialogue->wpm;
    return dialogue->sending ? dialogue->script.text : NULL;
}

const Contact *dialogue_take_contact(Dialogue *dialogue) {
    bool due = dialogue->contact_due;
    dialogue->contact_due = false;
    return due ? &dialogue->contact : NULL;
}
