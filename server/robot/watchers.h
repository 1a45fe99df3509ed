// The clients that follow the robot.
#pragma once

#include "server/network/client.h"

// Start it zeroed, and free `clients`. It holds each WebSocket at most once.
typedef struct {
    Client **clients;
    size_t count;
} Watchers;

void watchers_add(Watchers *watchers, Client *client);
void watchers_remove(Watchers *watchers, const Client *client);

// Takes over the reference.
void watchers_send(const Watchers *watchers, json_t *message);
