#include "server/robot/simulated/partner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/keying.h"
#include "server/practice/air.h"
#include "server/robot/copy.h"
#include "server/robot/listener.h"
#include "server/robot/simulated/hand.h"

static const double SNR_DB = 25; // at which it hears
static const double REACH_HZ = 50;
static const double FOLLOWING_PACE = 0.9;
static const double GAP_SCATTER = 0.05; // as from a paddle

// After a K or a question, it takes its turn once the key has been up for this long.
static const double TURN_S = 0.8;
static const double TURN_DITS = 14;

struct Partner {
    const Alphabet *alphabet;
    Air *air;
    Carrier *heard;
    Listener listener;
    double now_s;
    double keyed_s; // when the other key was last down
    Hand hand;
    bool down;

    Persona persona;
    Details theirs;
    bool reported;
    bool signed_off;
    int overs;
    int marks; // of this over
};

static void take_event(const Event *event, void *context) {
    Partner *partner = context;
    listener_hear(&partner->listener, event, partner->now_s);
}

Partner *partner_create(const Alphabet *alphabet, const Persona *persona) {
    Partner *partner = allocate(1, sizeof *partner);
    partner->alphabet = alphabet;
    partner->persona = *persona;
    listener_start(&partner->listener, AIR_CENTER_HZ, REACH_HZ);
    partner->air = air_create(alphabet, false, take_event, partner);
    partner->heard = air_add_carrier(partner->air, 0, SNR_DB);
    return partner;
}

void partner_destroy(Partner *partner) {
    air_destroy(partner->air);
    free(partner);
}

static void take_details(Partner *partner, const Copy *copy) {
    const HeardCall *sender = tally_best(&copy->senders);
    if (sender) {
        memcpy(partner->theirs.of[DETAIL_CALL], sender->call, DETAIL_BYTES);
    }
    for (Detail each = DETAIL_RST; each < DETAIL_COUNT; each++) {
        if (copy->details.of[each][0] && !(partner->persona.misses & 1U << each)) {
            memcpy(partner->theirs.of[each], copy->details.of[each], DETAIL_BYTES);
        }
    }
}

// Empty if it has nothing to say.
static Script choose_answer(Partner *partner, const Copy *copy) {
    Persona *persona = &partner->persona;
    const Details *own = &persona->own;
    if (copy->asks_qrl) {
        return persona->occupies ? (Script){"YES QRL"} : (Script){0};
    }
    if (copy_is_for_another(copy, own->of[DETAIL_CALL])) {
        return (Script){0};
    }
    take_details(partner, copy);
    const char *their_call = partner->theirs.of[DETAIL_CALL];
    if (!their_call[0]) {
        return script_qrz(own);
    }
    bool miscalled = copy->addressee[0] && strcmp(copy->addressee, own->of[DETAIL_CALL]) != 0;
    if (copy->calls_cq || copy->asks_qrz || miscalled) {
        partner->reported = false;
        return script_over(own, their_call, 1U << DETAIL_CALL, 0);
    }
    if (copy->closes && partner->reported) {
        partner->signed_off = true;
        return script_farewell(own, &partner->theirs);
    }
    unsigned tells = copy->asks;
    unsigned asks = 0;
    if (copy->details.of[DETAIL_RST][0] || copy->asks_again) {
        tells |= SCRIPT_EXCHANGE & ~persona->omits;
        asks = persona->misses;
        persona->misses = 0;
        partner->reported = true;
    } else if (!tells && !partner->reported) {
        asks = 1U << DETAIL_RST;
    }
    return script_over(own, their_call, tells, asks);
}

static void take_turn(Partner *partner, const Over *over) {
    Copy copy = copy_read(over->text, partner->persona.own.of[DETAIL_CALL]);
    Script answer = choose_answer(partner, &copy);
    if (!answer.text[0]) {
        return;
    }
    double wpm = partner->persona.wpm ? partner->persona.wpm : over->wpm * FOLLOWING_PACE;
    FistTiming fist = fist_timing_perfect(fmax(wpm, SENDING_MIN_WPM));
    fist.gap_scatter = GAP_SCATTER;
    hand_start(&partner->hand, partner->alphabet, answer.text, &fist);
    partner->overs++;
    partner->marks = 0;
}

static bool has_turn(const Partner *partner, const Over *over) {
    FistTiming fist = fist_timing_perfect(fmax(over->wpm, SENDING_MIN_WPM));
    bool questioned = over->text[0] && strchr(over->text, '\0')[-1] == '?';
    return partner->now_s - partner->keyed_s >= TURN_S + TURN_DITS * fist_timing_dit_s(&fist) &&
           (questioned || over_hands_over(over) ||
            listener_is_quiet(&partner->listener, partner->now_s));
}

void partner_listen(Partner *partner, KeyState key) {
    partner->now_s = key.at_s;
    partner->keyed_s = partner->heard->down ? key.at_s : partner->keyed_s;
    air_run_until(partner->air, key.at_s);
    partner->heard->down = key.down;
    const Over *over = listener_longest(&partner->listener);
    if (!over || partner->hand.busy || !has_turn(partner, over)) {
        return;
    }
    if (!partner->signed_off && listener_has_words(&partner->listener)) {
        take_turn(partner, over);
    }
    listener_start(&partner->listener, AIR_CENTER_HZ, REACH_HZ);
}

bool partner_speak(Partner *partner, double step_s) {
    bool down = hand_step(&partner->hand, step_s);
    partner->marks += down && !partner->down;
    partner->down = down;
    int every = partner->persona.fade_every;
    return down && !(every && partner->overs == 1 && partner->marks % every == 0);
}

bool partner_is_done(const Partner *partner) {
    return partner->signed_off && !partner->hand.busy;
}

void partner_become(Partner *partner, const Persona *persona) {
    partner->persona = *persona;
    partner->theirs = (Details){0};
    partner->reported = partner->signed_off = false;
    partner->overs = 0;
}

const Details *partner_copy(const Partner *partner) {
    return &partner->theirs;
}
