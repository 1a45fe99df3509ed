// A hub with one receiver, some text and a spot, and clients with no sockets.
#pragma once

#include "server/network/websocket/client.h"

// The same for every input, since making one takes far longer than a test.
Hub *fuzz_hub(void);

// Subscribed to spots and text, with nothing waiting.
Client *fuzz_client_create(void);

// Takes what waits for the client, which must all be JSON, and returns how many messages that is.
size_t fuzz_client_drain(Client *client);
