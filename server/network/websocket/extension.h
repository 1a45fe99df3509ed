// Lets another part of the server answer requests on the WebSocket.
#pragma once

#include "server/network/websocket/client.h"

struct Extension {
    const char *prefix; // it gets every request whose type starts with this, such as "key_"
    // The caller answers with `ok`, or with `error` and the problem.
    bool (*execute)(Client *client, const json_t *request, void *context, Problem *problem);
    // Runs for every client, just before it is freed. May be NULL.
    void (*forget)(Client *client, void *context);
    void *context;
    Extension *next; // the server's own
};
