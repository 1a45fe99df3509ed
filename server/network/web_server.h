// Serves the page, the HTTP API and the WebSocket.
#pragma once

#include <uv.h>

#include "common/problem.h"
#include "server/hub/hub.h"
#include "server/network/address.h"

enum {
    // Above the WebSocket limit, so that the page still loads; below the usual 1024 open files.
    WEB_SERVER_MAX_CONNECTIONS = 768
};

typedef struct WebServer WebServer;

// Writes the port that it got into `address`. NULL on failure.
WebServer *web_server_create(uv_loop_t *loop, Address *address, Hub *hub, Problem *problem);

// Closes every socket. Let the loop run out before web_server_destroy().
void web_server_stop(WebServer *server);
void web_server_destroy(WebServer *server);
