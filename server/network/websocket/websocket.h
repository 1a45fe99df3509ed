// Joins a WebSocket connection to its client.
#pragma once

#include "server/network/session.h"

// 0 to allow the upgrade, 1 after refusing it with an HTTP response, -1 to close the connection.
int websocket_admit(const Site *site, struct lws *connection);

void websocket_open(Site *site, Session *session, struct lws *connection);
void websocket_close(Session *session);

// 0 to go on, -1 to close the connection.
int websocket_receive(Session *session, const char *bytes, size_t length);
int websocket_write(Session *session);
