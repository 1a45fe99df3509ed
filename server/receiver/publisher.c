#include "server/receiver/publisher.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/memory.h"
#include "server/receiver/ghosts.h"

struct Publisher {
    Event *events; // of one round: a few for each channel, and each letter that it holds
    size_t event_count;
    size_t event_capacity;
    Spotter *spotter;
    Ghosts ghosts;
    double center_hz;
    double t;
    uint32_t channels_numbered;
};

static void keep(Publisher *publisher, const Event *event) {
    if (publisher->event_count == publisher->event_capacity) {
        publisher->event_capacity = 2 * publisher->event_capacity + 1;
        publisher->events = reallocate(publisher->events, publisher->event_capacity, sizeof *event);
    }
    publisher->events[publisher->event_count++] = *event;
}

static void publish_spot(const Spot *spot, void *context) {
    static const char *const kinds[] = {
        [SPOT_CQ] = "cq", [SPOT_BEACON] = "beacon", [SPOT_DE] = "de"};
    Publisher *publisher = context;
    Event event = {
        .type = EVENT_SPOT,
        .t = publisher->t,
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
    keep(publisher, &event);
}

Publisher *publisher_create(const ReceiverSettings *settings) {
    Publisher *publisher = allocate(1, sizeof *publisher);
    publisher->center_hz = settings->center_hz;
    publisher->spotter = spotter_create(&settings->spotter, publish_spot, publisher);
    return publisher;
}

void publisher_destroy(Publisher *publisher, const Channels *channels) {
    for (int i = 0; i < channels->count; i++) {
        if (channels->all[i]->spotter) {
            spotter_close(channels->all[i]->spotter);
        }
    }
    spotter_destroy(publisher->spotter);
    free(publisher->events);
    free(publisher);
}

static void number_channel(Publisher *publisher, Channel *channel) {
    if (channel->number == 0) {
        channel->number = ++publisher->channels_numbered;
        channel->spotter = spotter_open(publisher->spotter, channel->number);
    }
}

static void publish(Publisher *publisher, Channel *channel, Event *event) {
    number_channel(publisher, channel);
    event->t = publisher->t;
    event->channel = channel->number;
    channel->published_hz = event->freq_hz;
    keep(publisher, event);
}

static bool has_room(const Event *event) {
    return strlen(event->text) + 1 + SYMBOL_MAX_BYTES < sizeof event->text;
}

// The event must have room.
static void append(Event *event, const Letter *letter, bool after_text) {
    size_t used = strlen(event->text);
    bool spaced = letter->starts_word && (after_text || used > 0);
    event->text[used] = ' ';
    memcpy(event->text + used + spaced, letter->symbol->text, strlen(letter->symbol->text) + 1);
    event->freq_hz = letter->freq_hz;
    event->wpm = letter->wpm;
    event->snr_db = letter->snr_db;
    event->confidence =
        used > 0 ? smaller(event->confidence, letter->confidence) : letter->confidence;
}

static void flush_text(Publisher *publisher, Channel *channel, Event *event) {
    if (event->text[0]) {
        publish(publisher, channel, event);
        channel->has_text = true;
        channel->draft[0] = '\0';
        event->text[0] = '\0';
    }
}

static void publish_letters(Publisher *publisher, Channel *channel) {
    int count = 0;
    const Letter *letters = decoder_letters(channel->decoder, &count);
    Event event = {.type = EVENT_TEXT};
    for (int i = 0; i < count; i++) {
        if (ghosts_haunt(&publisher->ghosts, channel, &letters[i])) {
            channel->mimicked++;
            continue;
        }
        channel_follow(channel, &letters[i]);
        Letter letter = letters[i];
        letter.freq_hz += publisher->center_hz;
        // The spotter may answer at once, and a spot should come after the text that it rests on.
        if (letter.starts_word || !has_room(&event)) {
            flush_text(publisher, channel, &event);
        }
        append(&event, &letter, channel->has_text);
        number_channel(publisher, channel);
        spotter_add(channel->spotter, &letter);
    }
    flush_text(publisher, channel, &event);
    if (count > 0) {
        decoder_take(channel->decoder);
    }
}

static void publish_draft(Publisher *publisher, Channel *channel) {
    int count = 0;
    const Letter *letters = decoder_draft(channel->decoder, &count);
    if (count == 0 && !channel->draft[0]) {
        return;
    }
    Event event = {.type = EVENT_DRAFT};
    for (int i = 0; i < count && has_room(&event); i++) {
        append(&event, &letters[i], channel->has_text);
    }
    if (strcmp(event.text, channel->draft) == 0) {
        return;
    }
    if (count > 0 && ghosts_haunt(&publisher->ghosts, channel, &letters[0])) {
        event.text[0] = '\0';
    }
    if (strcmp(event.text, channel->draft) != 0) {
        event.freq_hz =
            event.text[0] ? event.freq_hz + publisher->center_hz : channel->published_hz;
        memcpy(channel->draft, event.text, sizeof channel->draft);
        publish(publisher, channel, &event);
    }
}

void publisher_execute(Publisher *publisher, const Channels *channels, double t) {
    publisher->t = t;
    ghosts_survey(&publisher->ghosts, channels);
    for (int i = 0; i < channels->count; i++) {
        Channel *channel = channels->all[i];
        publish_letters(publisher, channel);
        publish_draft(publisher, channel);
        if (channel->spotter && channel->closing) {
            spotter_close(channel->spotter);
            channel->spotter = NULL;
            publish(publisher, channel,
                    &(Event){.type = EVENT_CLOSED, .freq_hz = channel->published_hz});
        } else if (channel->spotter) {
            spotter_advance(channel->spotter, decoder_settled_s(channel->decoder));
        }
    }
}

void publisher_deliver(Publisher *publisher, EventHandler *handler, void *context) {
    for (size_t i = 0; i < publisher->event_count; i++) {
        handler(&publisher->events[i], context);
    }
    publisher->event_count = 0;
}
