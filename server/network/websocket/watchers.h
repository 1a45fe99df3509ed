// The clients that follow something, such as the key or the robot.
#pragma once

#include "server/network/websocket/client.h"

// Start it zeroed, and free `clients`. It holds each WebSocket at most once.
typedef struct {
    Client **clients;
    size_t count;
} Watchers;

void watchers_add(Watchers *watchers, Client *client);
void watchers_remove(Watchers *watchers, const Client *client);

// Takes over the reference.
void watchers_send(const Watchers *watchers, json_t *message);
