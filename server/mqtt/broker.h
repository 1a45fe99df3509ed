// A link to an MQTT broker that keeps itself connected, on a thread of its own so that the loop
// never waits for it. Topics are PREFIX/NODE/LEAF. Call these from the loop's thread.
#pragma once

#include "server/hub/hub.h"
#include "server/network/address.h"

enum {
    BROKER_MAX_OUTGOING = 4096, // messages; text may fill only half
    BROKER_MAX_INCOMING = 4096,
    BROKER_MAX_QUEUED_BYTES = 1 << 23,
    BROKER_MAX_MESSAGE_BYTES = 1 << 19,
};

// The strings must outlive the broker. Those after the prefix may be NULL.
typedef struct {
    Address address;
    const char *prefix;
    const char *user;
    const char *password;
    bool tls;
    const char *ca_file;
    const char *certificate;
    const char *key;
} BrokerSettings;

typedef struct {
    const char *node;          // whose topics to subscribe to; "+" for all
    const char *const *leaves; // which of them; ends with NULL
    bool has_will;             // say on the node's status topic when it has gone
    void (*on_link)(void *context, bool connected);
    void (*on_message)(void *context, const char *node, const char *leaf, const json_t *payload);
    void *context;
} BrokerRole;

typedef struct {
    const char *node;
    const char *leaf;
    const Message *message;
    bool retained;
    bool expendable;  // sent at most once, and only if there is plenty of room
    uint64_t spot_id; // if not 0, see broker_acknowledged_id()
} Publication;

typedef struct Broker Broker;

// Keeps the hub's `broker_problem` up to date. NULL if a file cannot be read; a broker that cannot
// be reached is only logged.
Broker *broker_create(Hub *hub, const BrokerSettings *settings, const BrokerRole *role,
                      Problem *problem);

// Sends what waits, for up to a second. Let the loop run out before broker_destroy().
void broker_stop(Broker *broker);
void broker_destroy(Broker *broker);

// False if the link is down or the queue is full. What is queued is lost with the link.
bool broker_publish(Broker *broker, const Publication *publication);

// The last spot that the broker has confirmed; 0 before the first.
uint64_t broker_acknowledged_id(const Broker *broker);
