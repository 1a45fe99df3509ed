#include "server/network/websocket/watchers.h"

#include "common/memory.h"

void watchers_add(Watchers *watchers, Client *client) {
    watchers_remove(watchers, client);
    watchers->clients = reallocate(watchers->clients, watchers->count + 1, sizeof(Client *));
    watchers->clients[watchers->count++] = client;
}

void watchers_remove(Watchers *watchers, const Client *client) {
    for (size_t i = watchers->count; i-- > 0;) {
        if (watchers->clients[i] == client) {
            watchers->clients[i] = watchers->clients[--watchers->count];
        }
    }
}

void watchers_send(const Watchers *watchers, json_t *message) {
    for (size_t i = 0; i < watchers->count; i++) {
        client_send(watchers->clients[i], json_incref(message));
    }
    json_decref(message);
}
