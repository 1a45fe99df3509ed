// One WebSocket client apart from its socket: what it has asked for, and what waits for it.
#pragma once

#include "server/hub/hub.h"
#include "server/hub/message_queue.h"
#include "server/network/access.h"

enum {
    CLIENT_BEHIND_BYTES = 1 << 17, // with more waiting, it gets no waterfall, audio or channels
    CLIENT_MAX_BYTES = 1 << 21,    // with more waiting, it is dropped; likewise the next
    CLIENT_MAX_MESSAGES = 8192,
    CLIENT_RESUME_PAGE = 100, // spots read from the history at once
};

typedef struct {
    Taps *taps; // NULL: none is open
    uint64_t tap;
} ClientTap;

typedef struct Client Client;
typedef struct Extension Extension;

struct Client {
    Subscriber subscriber; // first, so that the hub's callback can find the client
    Hub *hub;
    void (*wake)(Client *client); // there is something to write, or `dropped` was set
    void *connection;
    const Extension *extensions; // a list; may be NULL
    Peer peer;
    bool keying; // it has taken the key, and so may send requests faster
    bool dropped;
    MessageQueue *outbox;
    size_t outbox_bytes;
    ClientTap waterfall;
    ClientTap audio;

    // While it resumes, its spots come from the history, as fast as it reads them.
    bool resuming;
    bool resume_has_gap; // some that it missed may be gone
    uint64_t resume_after_id;
    uint64_t searched_through_id;
    Search *search;
};

// `after_id` is NULL, or the last spot that the client already has. Queues the hello.
Client *client_create(Hub *hub, const uint64_t *after_id, void (*wake)(Client *client),
                      void *connection);
void client_destroy(Client *client);

// Takes over the reference.
void client_send(Client *client, json_t *message);

// The next message to write, or NULL. It holds until client_advance().
const Message *client_peek(const Client *client);
void client_advance(Client *client);

// Replaces the tap; with NULL `taps`, closes it. False, with none open, if the receiver has too
// many.
bool client_set_tap(Client *client, ClientTap *own, Taps *taps, const TapSettings *settings);
