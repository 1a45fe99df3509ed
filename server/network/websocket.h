// WebSocket clients: each gets every message of the hub, through a bounded queue of its own.
#pragma once

#include "server/network/session.h"

enum {
    WEBSOCKET_MAX_CLIENTS = 512,
    WEBSOCKET_MAX_QUEUED_MESSAGES = 8192, // a client further behind than this is dropped
};

// 0 to allow the upgrade, 1 after refusing it with an HTTP response, -1 to close the connection.
int websocket_admit(const Site *site, struct lws *connection);

void websocket_open(Site *site, Session *session, struct lws *connection);
void websocket_close(Site *site, Session *session);

// 0 to go on, -1 to close the connection.
int websocket_write(Session *session);
