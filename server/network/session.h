// What the HTTP and WebSocket halves of the web server share.
#pragma once

#include <libwebsockets.h>

#include "server/hub/hub.h"
#include "server/hub/message_queue.h"

typedef struct {
    Hub *hub;
    int websocket_count;
} Site;

// One connection's state. libwebsockets allocates it, zeroed.
typedef struct {
    Subscriber subscriber; // first, so that the hub's callback can find the session
    struct lws *connection;
    MessageQueue *outbox; // of a WebSocket; NULL for HTTP
    bool overflowed;      // the outbox was full, and the connection is being closed
    Message *body;        // of the HTTP response under way
    size_t body_sent_bytes;
} Session;
