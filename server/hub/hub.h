// Encodes each event once, and hands it to every output. For the loop's thread only.
#pragma once

#include <sys/queue.h>

#include "proto/status_json.h"
#include "server/hub/event_queue.h"
#include "server/hub/message.h"

typedef struct Subscriber Subscriber;

struct Subscriber {
    // Must neither wait nor unsubscribe; retains the message if it keeps it.
    void (*deliver)(Subscriber *subscriber, Message *message);
    LIST_ENTRY(Subscriber) link; // the hub's own
};

typedef struct Hub Hub;

// The status's strings must outlive the hub.
Hub *hub_create(const ServerStatus *status);
void hub_destroy(Hub *hub);

// Delivers a hello message at once.
void hub_subscribe(Hub *hub, Subscriber *subscriber);
void hub_unsubscribe(Subscriber *subscriber);

void hub_publish(Hub *hub, const TimedEvent *event);
void hub_set_source_state(Hub *hub, SourceState state);

// {"spots":[...]}, newest first. The caller releases it.
Message *hub_spots_json(const Hub *hub);
