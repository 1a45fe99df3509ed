#include "server/hub/hub.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/event_json.h"
#include "server/hub/spot_history.h"

struct Hub {
    ServerStatus status;
    EventEncoder *encoder;
    SpotHistory *history;
    uint64_t last_spot_id;
    LIST_HEAD(, Subscriber) subscribers;
};

Hub *hub_create(const ServerStatus *status) {
    Hub *hub = allocate(1, sizeof *hub);
    hub->status = *status;
    hub->encoder = event_encoder_create();
    hub->history = spot_history_create();
    LIST_INIT(&hub->subscribers);
    return hub;
}

void hub_destroy(Hub *hub) {
    spot_history_destroy(hub->history);
    event_encoder_destroy(hub->encoder);
    free(hub);
}

static Message *wrap_and_free(char *json) {
    Message *message = message_create(json, strlen(json));
    free(json);
    return message;
}

static void broadcast_and_release(Hub *hub, Message *message) {
    for (Subscriber *each = LIST_FIRST(&hub->subscribers); each; each = LIST_NEXT(each, link)) {
        each->deliver(each, message);
    }
    message_release(message);
}

void hub_subscribe(Hub *hub, Subscriber *subscriber) {
    LIST_INSERT_HEAD(&hub->subscribers, subscriber, link);
    Message *hello = wrap_and_free(hello_json(&hub->status));
    subscriber->deliver(subscriber, hello);
    message_release(hello);
}

void hub_unsubscribe(Subscriber *subscriber) {
    LIST_REMOVE(subscriber, link);
}

void hub_publish(Hub *hub, const TimedEvent *event) {
    bool spot = event->event.type == EVENT_SPOT;
    if (!spot && LIST_EMPTY(&hub->subscribers)) {
        return;
    }
    EventStamp stamp = {
        .utc_ms = event->utc_ms,
        .spot_id = spot ? ++hub->last_spot_id : 0,
        .simulated = hub->status.simulated,
    };
    char json[EVENT_JSON_MAX_BYTES];
    size_t length = event_encoder_execute(hub->encoder, &event->event, &stamp, json);
    Message *message = message_create(json, length);
    if (spot) {
        spot_history_add(hub->history, message);
    }
    broadcast_and_release(hub, message);
}

void hub_set_source_state(Hub *hub, SourceState state) {
    hub->status.state = state;
    broadcast_and_release(hub, wrap_and_free(status_json(&hub->status)));
}

Message *hub_spots_json(const Hub *hub) {
    return spot_history_json(hub->history);
}
