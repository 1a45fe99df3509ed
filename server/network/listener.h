// A listening TCP socket on the loop. libwebsockets can listen by itself, but cannot say why it
// failed.
#pragma once

#include <uv.h>

#include "common/problem.h"
#include "server/network/address.h"

// The handler owns the socket.
typedef void ConnectionHandler(int socket, void *context);

typedef struct Listener Listener;

// Writes the port that it got into `address`. `option` is the flag to name in a problem. NULL on
// failure; the loop must then still run, to free it.
Listener *listener_create(uv_loop_t *loop, Address *address, const char *option,
                          ConnectionHandler *handler, void *context, Problem *problem);

// The loop frees it.
void listener_close(Listener *listener);
