#include "decoder/spotter/spotter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "decoder/spotter/beacons.h"
#include "decoder/spotter/call_distance.h"
#include "decoder/spotter/call_form.h"
#include "decoder/spotter/copy_store.h"
#include "decoder/spotter/countries.h"
#include "decoder/spotter/hearings.h"
#include "decoder/spotter/phrases.h"
#include "decoder/spotter/spot_log.h"

// An over has ended after the longer of these. Shorter spots sooner, and cuts slow senders' calls.
#define OVER_ENDS_S 1.0
#define OVER_ENDS_DITS 28.0

// A call this sure helps to cut the next words. Lower lets a wrong cut confirm itself.
#define EXPECTED_CONFIDENCE 0.9F

// A spot waits this long for a stronger channel to show that it is a ghost.
#define HOLD_S 0.3

// What a call needs beside a similar one, and on a carrier that another station is running on.
#define LOOK_ALIKE_CONFIDENCE 0.999F
#define LOOK_ALIKE_COPIES 3
#define TAKEOVER_EVIDENCE 2.0F

typedef struct {
    float confidence;        // that the call is right
    float single_confidence; // the same, if it was heard only once
    size_t listed_copies;    // hearings of a call that is in a list
    size_t unlisted_copies;  // and of any other
    size_t damaged_copies;   // and of one that was never read whole
} Demand;

static const Demand DEMANDS[] = {
    [VALIDATION_MINIMAL] = {0.8F, 0.9F, 1, 1, 1},
    [VALIDATION_NORMAL] = {0.98F, 0.99F, 1, 2, 3},
    [VALIDATION_AGGRESSIVE] = {0.995F, 1, 2, 3, 4},
    [VALIDATION_PARANOID] = {0.9995F, 1, 3, 4, 6},
};

enum {
    MAX_HELD = 4 // spots of one channel; with more, the oldest goes out early
};

typedef struct {
    CallText call;
    Role role;
    float confidence;
    double due_s;
} HeldSpot;

struct Spotter {
    SpotterSettings settings;
    SpotHandler *handler;
    void *context;
    Spelling spelling;
    CallPrior prior;
    Consensus consensus;
    CopyStore store;
    SpotLog log;
    Hearings hearings;
};

struct SpotterChannel {
    Spotter *spotter;
    uint32_t number;
    Words words;
    Phrases phrases;
    HeldSpot held[MAX_HELD]; // oldest first
    size_t held_count;
    double now_s;       // every letter before then has been added
    double last_end_s;  // of the latest letter
    double over_ends_s; // if no letter starts before then
};

Spotter *spotter_create(const SpotterSettings *settings, SpotHandler *handler, void *context) {
    Spotter *spotter = allocate(1, sizeof(Spotter));
    spotter->settings = *settings;
    spotter->handler = handler;
    spotter->context = context;
    spelling_init(&spotter->spelling);
    call_prior_init(&spotter->prior, settings);
    spotter->consensus.spelling = &spotter->spelling;
    spotter->consensus.prior = &spotter->prior;
    return spotter;
}

void spotter_destroy(Spotter *spotter) {
    if (spotter) {
        hearings_release(&spotter->hearings);
        spot_log_release(&spotter->log);
        copy_store_release(&spotter->store);
        call_prior_release(&spotter->prior);
        free(spotter);
    }
}

// K1ABC in a list stands for K1ABC/P and EA8/K1ABC too.
static bool list_covers(const CallList *list, const char *call) {
    CallForm form;
    CallText home;
    return call_list_has(list, call) || (call_form_parse(call, &form) &&
                                         call_text_set(&home, form.home.text, form.home.length) &&
                                         call_list_has(list, home.text));
}

static bool was_read_whole(const Verdict *verdict) {
    for (size_t i = 0; i < verdict->count; i++) {
        if (strcmp(verdict->copies[i]->reading.text, verdict->call.text) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_valid(const Spotter *spotter, const Verdict *verdict, const Role *role) {
    const char *call = verdict->call.text;
    // An NCDXF beacon sends its call once in three minutes.
    bool expected =
        list_covers(spotter->settings.watched, call) ||
        (beacon_is_ncdxf_frequency(role->sending.freq_hz) && beacon_is_ncdxf_call(call));
    const Demand *demand = &DEMANDS[expected ? VALIDATION_MINIMAL : spotter->settings.validation];
    size_t copies = call_prior_is_listed(&spotter->prior, call) ? demand->listed_copies
                                                                : demand->unlisted_copies;
    if (verdict->count < demand->damaged_copies && !was_read_whole(verdict)) {
        return false;
    }
    if (verdict->count == 1) {
        return copies == 1 && (role->evidence >= 1 || expected) &&
               verdict->confidence >= demand->single_confidence;
    }
    return verdict->count >= copies && verdict->confidence >= demand->confidence;
}

static bool is_news(const Spotter *spotter, const Verdict *verdict, const Role *role) {
    Precedent precedent =
        spot_log_consult(&spotter->log, &verdict->call, role->kind, &role->sending);
    if (precedent.look_alike &&
        (verdict->count < LOOK_ALIKE_COPIES || verdict->confidence < LOOK_ALIKE_CONFIDENCE)) {
        return false;
    }
    if (precedent.occupied && role->kind == SPOT_CQ && role->evidence < TAKEOVER_EVIDENCE) {
        return false;
    }
    return !precedent.spotted;
}

static void give_spot(Spotter *spotter, uint32_t channel, const HeldSpot *held) {
    const Sending *sending = &held->role.sending;
    if (hearings_have_stronger(&spotter->hearings, &held->call, sending) ||
        spot_log_consult(&spotter->log, &held->call, held->role.kind, sending).spotted) {
        return;
    }
    Place place = {0};
    countries_find(spotter->settings.countries, held->call.text, &place);
    Spot spot = {
        .channel = channel,
        .call = held->call.text,
        .kind = held->role.kind,
        .freq_hz = sending->freq_hz,
        .wpm = sending->wpm,
        .snr_db = 10 * log10f(sending->power),
        .confidence = held->confidence,
        .country = place.country,
        .continent = place.continent,
        .cq_zone = place.cq_zone,
        .itu_zone = place.itu_zone,
        .watched = list_covers(spotter->settings.watched, held->call.text),
    };
    // A blocked call is logged too, so that its damaged copies are known for what they are.
    spot_log_add(&spotter->log, &held->call, held->role.kind, sending);
    if (!list_covers(spotter->settings.blocked, held->call.text)) {
        spotter->handler(&spot, spotter->context);
    }
}

static void give_oldest(SpotterChannel *channel) {
    give_spot(channel->spotter, channel->number, &channel->held[0]);
    memmove(channel->held, channel->held + 1, --channel->held_count * sizeof(HeldSpot));
}

// A later verdict on the same station knows more, so it takes the earlier one's place.
static void hold(SpotterChannel *channel, const Verdict *verdict, const Role *role) {
    HeldSpot spot = {verdict->call, *role, verdict->confidence, channel->now_s + HOLD_S};
    for (size_t i = 0; i < channel->held_count; i++) {
        if (calls_resemble(channel->held[i].call.text, verdict->call.text)) {
            spot.due_s = channel->held[i].due_s;
            channel->held[i] = spot;
            return;
        }
    }
    if (channel->held_count == MAX_HELD) {
        give_oldest(channel);
    }
    channel->held[channel->held_count++] = spot;
}

static void note_call(Spotter *spotter, Copy *copy, const CallText *call) {
    copy->guess = *call;
    spot_log_hear(&spotter->log, call, &copy->sending);
    hearings_add(&spotter->hearings, call, &copy->sending);
}

static void take_copy(Copy *heard, void *context) {
    SpotterChannel *channel = context;
    Spotter *spotter = channel->spotter;
    Copy *copy = copy_store_add(&spotter->store, heard);
    if (!copy) {
        return;
    }
    // Most copies repeat a runner that is spotted already, and need no weighing.
    if (copy->count - copy->ends_in_word == (int)strlen(copy->reading.text) &&
        spot_log_consult(&spotter->log, &copy->reading, SPOT_CQ, &copy->sending).spotted) {
        note_call(spotter, copy, &copy->reading);
        return;
    }
    const Copy *earlier[STORE_MAX_NEAR];
    size_t count = copy_store_near(&spotter->store, copy, earlier);
    Verdict verdict;
    if (!consensus_find(&spotter->consensus, copy, earlier, count, &verdict)) {
        return;
    }

    Role role;
    if (role_find(&verdict, earlier, count, &role) && is_valid(spotter, &verdict, &role) &&
        is_news(spotter, &verdict, &role)) {
        hold(channel, &verdict, &role);
    }
    note_call(spotter, copy, &verdict.call);
    if (verdict.confidence >= EXPECTED_CONFIDENCE) {
        channel->words.last_call = verdict.call;
    }
}

static void take_word(const Word *word, void *context) {
    phrases_add(context, word);
}

SpotterChannel *spotter_open(Spotter *spotter, uint32_t channel) {
    SpotterChannel *opened = allocate(1, sizeof(SpotterChannel));
    opened->spotter = spotter;
    opened->number = channel;
    opened->words.spelling = &spotter->spelling;
    opened->words.prior = &spotter->prior;
    opened->words.handler = take_word;
    opened->words.context = &opened->phrases;
    opened->phrases.handler = take_copy;
    opened->phrases.context = opened;
    opened->last_end_s = -INFINITY;
    opened->over_ends_s = INFINITY;
    return opened;
}

static void end_over(SpotterChannel *channel) {
    words_flush(&channel->words);
    phrases_flush(&channel->phrases);
    channel->over_ends_s = INFINITY;
}

void spotter_add(SpotterChannel *channel, const Letter *letter) {
    if (!letter->symbol) {
        return;
    }
    spotter_advance(channel, letter->start_s);
    Glyph glyph = glyph_from_letter(&channel->spotter->spelling, letter,
                                    letter->start_s - channel->last_end_s);

    words_add(&channel->words, &glyph, letter);
    channel->last_end_s = letter->end_s;
    channel->over_ends_s = letter->end_s + fmax(OVER_ENDS_S, OVER_ENDS_DITS * 1.2 / letter->wpm);
}

void spotter_advance(SpotterChannel *channel, double quiet_until_s) {
    channel->now_s = quiet_until_s;
    if (quiet_until_s >= channel->over_ends_s) {
        end_over(channel);
    }
    while (channel->held_count > 0 && quiet_until_s >= channel->held[0].due_s) {
        give_oldest(channel);
    }
}

void spotter_close(SpotterChannel *channel) {
    if (channel) {
        end_over(channel);
        while (channel->held_count > 0) {
            give_oldest(channel);
        }
        free(channel);
    }
}
