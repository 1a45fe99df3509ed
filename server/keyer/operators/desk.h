// The operators' side of the transmitter: who watches it over the WebSocket, and what they are
// told.
#pragma once

#include "server/keyer/operators/jitter.h"
#include "server/keyer/operators/token.h"
#include "server/keyer/rig/rig.h"
#include "server/network/websocket/watchers.h"

typedef struct {
    const KeyerSettings *settings;
    Transmitter *transmitter; // NULL if transmit is off
    Rig *rig;                 // may be NULL
    Token token;
    JitterBuffer jitter;
    Client *holder; // NULL unless one of the watchers holds the key
    Watchers watchers;
} Desk;

// Sends it the state, now and at every change.
void desk_watch(Desk *desk, Client *client);

// For a client that has gone. Its key comes up.
void desk_forget(Client *client, void *context);

// Why this connection can never take the key; NULL if it can.
const char *desk_refusal(const Desk *desk, const Client *client);

// Their context is the desk.
void desk_on_transmitter(const TransmitterEvent *event, void *context);
void desk_on_rig(void *context);
