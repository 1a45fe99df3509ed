#include "server/network/websocket/client.h"

#include <stdlib.h>

#include "common/memory.h"
#include "proto/event_parse.h"
#include "proto/json_text.h"
#include "server/hub/status.h"
#include "server/network/websocket/extension.h"

static void enqueue(Client *client, Message *message) {
    if (client->dropped) {
        return;
    }
    client->dropped =
        client->outbox_bytes > CLIENT_MAX_BYTES || !message_queue_push(client->outbox, message);
    client->hub->counts.dropped_clients += client->dropped;
    client->outbox_bytes += client->dropped ? 0 : message->length;
    if (client->dropped || message_queue_count(client->outbox) == 1) {
        client->wake(client);
    }
}

void client_send(Client *client, json_t *message) {
    Message *encoded = message_from_json(message);
    enqueue(client, encoded);
    message_release(encoded);
}

static bool is_from(const Notice *notice, const ClientTap *own) {
    return notice->taps == own->taps && notice->tap == own->tap;
}

static void deliver(Subscriber *subscriber, const Notice *notice) {
    Client *client = (Client *)subscriber;
    if (notice->topic == TOPIC_FRAMES && !is_from(notice, &client->waterfall) &&
        !is_from(notice, &client->audio)) {
        return;
    }
    if (notice->topic & (TOPIC_FRAMES | TOPIC_CHANNELS) &&
        client->outbox_bytes > CLIENT_BEHIND_BYTES) {
        client->hub->counts.dropped_frames++;
    } else if (notice->topic != TOPIC_SPOTS || !client->resuming) {
        enqueue(client, notice->message);
    }
}

static void end_resuming(Client *client, const char *failure) {
    client->resuming = false;
    client_send(client, json_pack("{ss sb so*}", "type", "resumed", "complete", !failure, "message",
                                  json_optional_text(failure)));
}

static void resume_further(Client *client);

static void send_missed_spots(json_t *found, const Problem *problem, void *context) {
    Client *client = context;
    client->resume_has_gap |= search_has_gap(client->search);
    client->search = NULL;
    if (!found) {
        end_resuming(client, problem->text);
        return;
    }
    for (size_t i = 0; i < json_array_size(found); i++) {
        client_send(client, json_incref(json_array_get(found, i)));
    }
    uint64_t page_end = json_get_id(json_array_get(found, CLIENT_RESUME_PAGE - 1), "id");
    client->resume_after_id = page_end ? page_end : client->searched_through_id;
    resume_further(client);
}

static void resume_further(Client *client) {
    if (!client->resuming || client->search) {
        return;
    }
    if (client->resume_after_id >= client->hub->last_id) {
        // A spot beyond our newest is from a history that was lost in a restart.
        bool has_gap = client->resume_has_gap || client->resume_after_id > client->hub->last_id;
        end_resuming(client, has_gap ? "the history no longer reaches back that far" : NULL);
    } else if (message_queue_count(client->outbox) == 0) {
        SpotQuery query = hub_default_query(client->hub);
        client->searched_through_id = client->hub->last_id;
        query.after_id = client->resume_after_id;
        query.before_id = client->searched_through_id + 1;
        query.oldest_first = true;
        query.limit = CLIENT_RESUME_PAGE;
        client->search = store_search(client->hub->store, &query, send_missed_spots, client);
        if (!client->search) {
            end_resuming(client, "too many searches are waiting; fetch /api/spots later");
        }
    }
}

Client *client_create(Hub *hub, const uint64_t *after_id, void (*wake)(Client *client),
                      void *connection) {
    Client *client = allocate(1, sizeof *client);
    *client = (Client){
        .subscriber = {.topics = TOPIC_STATUS, .deliver = deliver},
        .hub = hub,
        .wake = wake,
        .connection = connection,
        .outbox = message_queue_create(CLIENT_MAX_MESSAGES),
        .resuming = after_id != NULL,
        .resume_after_id = after_id ? *after_id : 0,
    };
    hub->counts.websocket_clients++;
    hub_subscribe(hub, &client->subscriber);
    client_send(client, hello_json(hub, !client->resuming));
    return client;
}

void client_destroy(Client *client) {
    for (const Extension *each = client->extensions; each; each = each->next) {
        if (each->forget) {
            each->forget(client, each->context);
        }
    }
    (void)client_set_tap(client, &client->waterfall, NULL, NULL);
    (void)client_set_tap(client, &client->audio, NULL, NULL);
    search_cancel(client->search);
    hub_unsubscribe(&client->subscriber);
    client->hub->counts.websocket_clients--;
    message_queue_destroy(client->outbox);
    free(client);
}

const Message *client_peek(const Client *client) {
    return message_queue_count(client->outbox) ? message_queue_at(client->outbox, 0) : NULL;
}

void client_advance(Client *client) {
    Message *message = message_queue_pop(client->outbox);
    client->outbox_bytes -= message->length;
    message_release(message);
    resume_further(client);
}

bool client_set_tap(Client *client, ClientTap *own, Taps *taps, const TapSettings *settings) {
    if (own->taps) {
        taps_close(own->taps, own->tap);
    }
    own->tap = taps ? taps_open(taps, settings) : 0;
    own->taps = own->tap ? taps : NULL;
    client->subscriber.topics &= ~(unsigned)TOPIC_FRAMES;
    client->subscriber.topics |= client->waterfall.taps || client->audio.taps ? TOPIC_FRAMES : 0;
    return own->taps == taps;
}
