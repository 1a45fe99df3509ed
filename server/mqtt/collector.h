// A hub: takes each node's spots once and in order, and asks the node for any that it has missed.
// A broker that restarts forgets what it had confirmed, so MQTT's own delivery is not enough.
#pragma once

#include "server/mqtt/broker.h"

typedef struct Collector Collector;

// NULL on failure.
Collector *collector_create(Hub *hub, const BrokerSettings *settings, Problem *problem);

// Let the loop run out before collector_destroy().
void collector_stop(Collector *collector);
void collector_destroy(Collector *collector);
