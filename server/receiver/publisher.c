#include "server/receiver/publisher.h"

#include <stdlib.h>

#include "common/memory.h"
#include "server/receiver/ghosts.h"

struct Publisher {
    Outbox *outbox;
    Ghosts ghosts;
    double center_hz;
    uint32_t channels_numbered;
};

Publisher *publisher_create(Outbox *outbox, double center_hz) {
    Publisher *publisher = allocate(1, sizeof *publisher);
    publisher->outbox = outbox;
    publisher->center_hz = center_hz;
    return publisher;
}

void publisher_destroy(Publisher *publisher, const Channels *channels) {
    for (int i = 0; i < channels->count; i++) {
        if (channels->all[i]->spotter) {
            outbox_close(publisher->outbox, channels->all[i]->spotter);
        }
    }
    free(publisher);
}

static void number_channel(Publisher *publisher, Channel *channel) {
    if (channel->number == 0) {
        channel->number = ++publisher->channels_numbered;
        channel->spotter = outbox_open(publisher->outbox, channel->number);
    }
}

static void publish(Publisher *publisher, Channel *channel, Event *event) {
    number_channel(publisher, channel);
    event->channel = channel->number;
    channel->published_hz = event->freq_hz;
    outbox_put_event(publisher->outbox, event);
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
        outbox_put_letter(publisher->outbox, channel->spotter, &letter);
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

void publisher_execute(Publisher *publisher, const Channels *channels) {
    ghosts_survey(&publisher->ghosts, channels);
    for (int i = 0; i < channels->count; i++) {
        Channel *channel = channels->all[i];
        publish_letters(publisher, channel);
        publish_draft(publisher, channel);
        if (channel->spotter && channel->closing) {
            outbox_close(publisher->outbox, channel->spotter);
            channel->spotter = NULL;
            publish(publisher, channel,
                    &(Event){.type = EVENT_CLOSED, .freq_hz = channel->published_hz});
        } else if (channel->spotter) {
            outbox_advance(publisher->outbox, channel->spotter,
                           decoder_settled_s(channel->decoder));
        }
    }
}
