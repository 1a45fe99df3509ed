// Everything in a server that keys: the transmitter, its WebSocket requests, cwdaemon and the rig.
#pragma once

#include "server/keyer/rig/rig.h"
#include "server/keyer/transmitter.h"
#include "server/outputs/outputs.h"

// Everything here must outlive the service.
typedef struct {
    const KeyerSettings *settings;
    Keyer *keyer; // NULL if transmit is off, which clients are then told
    const Alphabet *alphabet;
    LogFunction *log;
} KeyServiceSetup;

typedef struct KeyService KeyService;

KeyService *key_service_create(const KeyServiceSetup *setup);

// Stop the service whether or not this succeeds.
bool key_service_start(KeyService *service, uv_loop_t *loop, Outputs *outputs, Problem *problem);

// NULL if transmit is off.
Transmitter *key_service_transmitter(const KeyService *service);

// NULL if there is none.
const Rig *key_service_rig(const KeyService *service);

// Lifts the key. Let the loop run out, and destroy the outputs, before key_service_destroy().
void key_service_stop(KeyService *service);
void key_service_destroy(KeyService *service);
