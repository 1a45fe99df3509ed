// Serves the page, the HTTP API and the WebSocket.
#pragma once

#include "server/hub/hub.h"
#include "server/network/address.h"
#include "server/network/websocket/extension.h"

enum {
    WEB_SERVER_SPARE_CONNECTIONS = 256, // beyond the WebSockets, so that the page still loads
    WEBSOCKET_MAX_REQUEST_BYTES = 4096,
    WEBSOCKET_REQUESTS_PER_S = 50,
    WEBSOCKET_KEYING_REQUESTS_PER_S = 250,
    WEBSOCKET_REQUEST_BURST = 200,
};

// The strings must outlive the server.
typedef struct {
    const char *hosts;       // see access.h
    const char *base_path;   // "" or such as "/brass"
    const char *certificate; // NULL for plain HTTP, like the next
    const char *key;
    int max_websockets;
} WebSettings;

typedef struct WebServer WebServer;

// Writes the port that it got into `address`. NULL on failure.
WebServer *web_server_create(Hub *hub, Address *address, const WebSettings *settings,
                             Problem *problem);

// Before the loop runs. The extension must outlive the server.
void web_server_extend(WebServer *server, Extension *extension);

// Closes every socket. Let the loop run out before web_server_destroy().
void web_server_stop(WebServer *server);
void web_server_destroy(WebServer *server);
