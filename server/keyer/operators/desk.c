#include "server/keyer/operators/desk.h"

#include "proto/json_text.h"

enum {
    MAX_UNSENT_BYTES = 256
};

const char *desk_refusal(const Desk *desk, const Client *client) {
    if (!desk->transmitter) {
        return "transmit is off; start the server with --keyer";
    }
    if (!client->peer.has_origin) {
        return "keying needs an Origin header that matches the Host header";
    }
    if (!client->peer.confidential && !desk->settings->allow_without_tls) {
        return "keying over a network needs HTTPS; give the server a TLS certificate, or accept "
               "the risk with --keyer-allow-without-tls";
    }
    return NULL;
}

static json_t *state_json(const Desk *desk, const Client *client) {
    json_t *state = json_pack("{ss ss ss*}", "type", "key_state", "state", "off", "refusal",
                              desk_refusal(desk, client));
    if (!desk->transmitter) {
        return state;
    }
    TransmitterStatus status = transmitter_status(desk->transmitter);
    const Holder *holder = transmitter_holder(desk->transmitter);
    const KeyerSettings *limits = desk->settings;
    (void)json_object_update_new(
        state, json_pack("{ss so* sb sb so*}", "state", status.failed ? "failed" : "ready",
                         "holder", holder ? json_text(holder->name) : NULL, "yours",
                         holder && holder->owner == client, "transmitting", status.transmitting,
                         "inhibit", json_optional_text(status.inhibit)));
    (void)json_object_update_new(
        state, json_pack("{sf sf sf sf sf sf sf}", "wpm", status.style.wpm, "weight",
                         status.style.weight, "farnsworth_wpm", status.style.farnsworth_wpm,
                         "max_key_down_s", limits->max_key_down_s, "max_transmit_s",
                         limits->max_transmit_s, "timeout_s", limits->timeout_s, "buffer_ms",
                         json_round(1e3 * jitter_delay_s(&desk->jitter), 1)));
    return state;
}

static json_t *progress_json(const TypeAhead *text) {
    char unsent[MAX_UNSENT_BYTES + 1];
    type_ahead_unsent(text, unsent, sizeof unsent);
    return json_pack("{ss sI sI sI so}", "type", "key_progress", "sent", (json_int_t)text->sent,
                     "fixed", (json_int_t)type_ahead_fixed(text), "length",
                     (json_int_t)type_ahead_length(text), "unsent", json_text(unsent));
}

void desk_watch(Desk *desk, Client *client) {
    watchers_add(&desk->watchers, client);
    client_send(client, state_json(desk, client));
    if (desk->rig) {
        client_send(client, rig_json(desk->rig));
    }
}

void desk_forget(Client *client, void *context) {
    Desk *desk = context;
    watchers_remove(&desk->watchers, client);
    if (desk->holder == client) {
        desk->holder = NULL;
        transmitter_stop(desk->transmitter, STOP_RELEASED);
    }
}

void desk_on_transmitter(const TransmitterEvent *event, void *context) {
    Desk *desk = context;
    if (event->kind == TRANSMITTER_PROGRESS && desk->holder) {
        client_send(desk->holder, progress_json(transmitter_status(desk->transmitter).text));
    } else if (event->kind == TRANSMITTER_STOPPED) {
        desk->jitter.anchored = false;
        if (desk->holder && stop_frees_key(event->reason)) {
            desk->holder = NULL;
        }
        watchers_send(&desk->watchers, stop_json(event->reason));
    } else if (event->kind == TRANSMITTER_CHANGED) {
        for (size_t i = 0; i < desk->watchers.count; i++) {
            Client *watcher = desk->watchers.clients[i];
            client_send(watcher, state_json(desk, watcher));
        }
    }
}

void desk_on_rig(void *context) {
    Desk *desk = context;
    watchers_send(&desk->watchers, rig_json(desk->rig));
}
