#include "server/receiver/outbox.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/memory.h"

typedef enum {
    ITEM_EVENT,
    ITEM_LETTER,
    ITEM_ADVANCE,
    ITEM_CLOSE,
} ItemKind;

typedef struct {
    ItemKind kind;
    SpotterChannel *channel;
    union {
        Event event;
        Letter letter;
        double quiet_until_s;
    };
} Item;

struct Outbox {
    EventHandler *handler; // NULL once nothing more is to be given out
    void *context;
    Spotter *spotter;
    double t;
    Item *items; // a few for each channel, and two for each letter that its squelch can hold
    size_t count;
    size_t capacity;
};

static void give(const Outbox *outbox, const Event *event) {
    if (outbox->handler) {
        outbox->handler(event, outbox->context);
    }
}

static void give_spot(const Spot *spot, void *context) {
    static const char *const kinds[] = {
        [SPOT_CQ] = "cq", [SPOT_BEACON] = "beacon", [SPOT_DE] = "de"};
    const Outbox *outbox = context;
    Event event = {
        .type = EVENT_SPOT,
        .t = outbox->t,
        .channel = spot->channel,
        .freq_hz = spot->freq_hz,
        .wpm = spot->wpm,
        .snr_db = spot->snr_db,
        .confidence = spot->confidence,
        .spot = {.cq_zone = spot->cq_zone, .itu_zone = spot->itu_zone, .watched = spot->watched},
    };
    EventSpot *to = &event.spot;
    snprintf(to->call, sizeof to->call, "%s", spot->call);
    snprintf(to->kind, sizeof to->kind, "%s", kinds[spot->kind]);
    snprintf(to->country, sizeof to->country, "%s", spot->country ? spot->country : "");
    snprintf(to->continent, sizeof to->continent, "%s", spot->continent ? spot->continent : "");
    give(outbox, &event);
}

Outbox *outbox_create(const SpotterSettings *settings, EventHandler *handler, void *context) {
    Outbox *outbox = allocate(1, sizeof *outbox);
    outbox->handler = handler;
    outbox->context = context;
    outbox->spotter = spotter_create(settings, give_spot, outbox);
    return outbox;
}

void outbox_destroy(Outbox *outbox) {
    outbox->handler = NULL;
    outbox_deliver(outbox);
    spotter_destroy(outbox->spotter);
    free(outbox->items);
    free(outbox);
}

static Item *add_item(Outbox *outbox, ItemKind kind, SpotterChannel *channel) {
    if (outbox->count == outbox->capacity) {
        outbox->capacity = 2 * outbox->capacity + 1;
        outbox->items = reallocate(outbox->items, outbox->capacity, sizeof(Item));
    }
    Item *item = &outbox->items[outbox->count++];
    item->kind = kind;
    item->channel = channel;
    return item;
}

void outbox_start_round(Outbox *outbox, double t) {
    outbox->t = t;
}

void outbox_put_event(Outbox *outbox, const Event *event) {
    Item *item = add_item(outbox, ITEM_EVENT, NULL);
    item->event = *event;
    item->event.t = outbox->t;
}

SpotterChannel *outbox_open(Outbox *outbox, uint32_t channel) {
    return spotter_open(outbox->spotter, channel);
}

void outbox_put_letter(Outbox *outbox, SpotterChannel *channel, const Letter *letter) {
    add_item(outbox, ITEM_LETTER, channel)->letter = *letter;
}

void outbox_advance(Outbox *outbox, SpotterChannel *channel, double quiet_until_s) {
    add_item(outbox, ITEM_ADVANCE, channel)->quiet_until_s = quiet_until_s;
}

void outbox_close(Outbox *outbox, SpotterChannel *channel) {
    add_item(outbox, ITEM_CLOSE, channel);
}

void outbox_deliver(Outbox *outbox) {
    for (size_t i = 0; i < outbox->count; i++) {
        const Item *item = &outbox->items[i];
        switch (item->kind) {
        case ITEM_EVENT:
            give(outbox, &item->event);
            break;
        case ITEM_LETTER:
            spotter_add(item->channel, &item->letter);
            break;
        case ITEM_ADVANCE:
            spotter_advance(item->channel, item->quiet_until_s);
            break;
        case ITEM_CLOSE:
            spotter_close(item->channel);
            break;
        }
    }
    outbox->count = 0;
}
