// The WebSocket's `key_` and `rig_` requests.
#pragma once

#include "server/keyer/operators/desk.h"

// The context is the desk.
bool key_requests_execute(Client *client, const json_t *request, void *context, Problem *problem);
