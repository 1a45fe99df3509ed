#include "decoder/spotter/spotter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "common/simd.h"
#include "decoder/spotter/call_distance.h"
#include "decoder/spotter/copy_store.h"
#include "decoder/spotter/countries.h"
#include "decoder/spotter/demands.h"
#include "decoder/spotter/hearings.h"
#include "decoder/spotter/phrases.h"
#include "decoder/spotter/spot_log.h"

// An over has ended after the longer of these. Shorter spots sooner, and cuts slow senders' calls.
#define OVER_ENDS_S 1.0
#define OVER_ENDS_DITS 28.0

// Farnsworth senders stretch every gap. A higher rate follows them sooner, and odd gaps too.
#define WIDE_LETTER_GAP_DITS 4.0F
#define MOST_STRETCH 8.0F
#define STRETCH_RATE 0.4F

// A call this sure helps to cut the next words. Lower lets a wrong cut confirm itself.
#define EXPECTED_CONFIDENCE 0.9F

// A spot waits this long for a stronger channel to show that it is a ghost.
#define HOLD_S 0.3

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
    float stretch;      // 1, or more if the sender spaces letters widely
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
        .watched = call_list_covers(spotter->settings.watched, held->call.text),
    };
    // A blocked call is logged too, so that its damaged copies are known for what they are.
    spot_log_add(&spotter->log, &held->call, held->role.kind, sending);
    if (!call_list_covers(spotter->settings.blocked, held->call.text)) {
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
    if (role_find(&verdict, earlier, count, &role) &&
        demands_met(&spotter->settings, &spotter->prior, &verdict, &role) &&
        demands_met_beside(&spotter->log, &verdict, &role)) {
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
    opened->stretch = 1;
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
    float dit_s = 1.2F / letter->wpm;
    float gap_dits = (float)(letter->start_s - channel->last_end_s) / dit_s;
    if (!letter->starts_word && !letter->starts_over) {
        float stretch = clamp(gap_dits / WIDE_LETTER_GAP_DITS, 1, MOST_STRETCH);
        channel->stretch += STRETCH_RATE * (stretch - channel->stretch);
    }
    Glyph glyph =
        glyph_from_letter(&channel->spotter->spelling, letter, gap_dits / channel->stretch);

    words_add(&channel->words, &glyph, letter);
    channel->last_end_s = letter->end_s;
    channel->over_ends_s =
        letter->end_s + fmax(OVER_ENDS_S, OVER_ENDS_DITS * dit_s * channel->stretch);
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
