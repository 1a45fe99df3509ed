// What a WebSocket client may ask for.
#pragma once

#include "server/network/websocket/client.h"

enum {
    REQUEST_MAX_CLOSE_UP_COLUMNS = 256, // each costs a small FFT on the signal thread
    REQUEST_MAX_CLOSE_UP_COLUMN_HZ = 20,
};

// Answers with `ok` or `error`.
void requests_execute(Client *client, const char *text, size_t length);

// Takes a list such as "spots,text".
bool requests_parse_topics(const char *list, unsigned *topics, Problem *problem);
void requests_subscribe(Client *client, unsigned topics);
