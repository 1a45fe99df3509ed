// What the HTTP and WebSocket halves of the web server share.
#pragma once

#include <libwebsockets.h>

#include "server/network/web_server.h"
#include "server/network/websocket/client.h"

typedef struct {
    Hub *hub;
    WebSettings settings;
    Extension *extensions;
} Site;

// One connection's state. libwebsockets allocates it, zeroed.
typedef struct {
    Site *site;
    struct lws *connection;

    // HTTP
    Search *search;  // the one that the response waits for
    SpotQuery query; // of that search
    int rows_left;   // of an export that was given a limit; otherwise -1
    bool chunked;    // the body comes in pieces
    bool head_only;  // the request was HEAD
    Message *body;   // or its current piece
    size_t body_sent_bytes;
    void (*next_piece)(void *session); // NULL if `body` is the last

    // WebSocket
    Client *client;
    uint64_t requests_due_ms;
    size_t request_bytes;
    char request[WEBSOCKET_MAX_REQUEST_BYTES];
} Session;
