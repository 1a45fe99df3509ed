// How a server describes itself.
#pragma once

#include "server/hub/hub.h"

enum {
    HELLO_MAX_SPOTS = 100
};

json_t *status_json(const Hub *hub);

// The status, with the latest spots unless the client is resuming.
json_t *hello_json(const Hub *hub, bool with_spots);

// Sentences on what keeps the server from doing its job; none if it is healthy.
json_t *problems_json(const Hub *hub);
