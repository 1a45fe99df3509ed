// A node: publishes its spots in order, and gives a hub those that the hub has missed.
#pragma once

#include "server/mqtt/broker.h"

enum {
    REPORTER_PAGE_SPOTS = 100,
    REPORTER_CATCH_UP_MS = 86400000, // older spots are not sent
    REPORTER_MAX_REQUESTS = 8,       // of hubs, being answered at once
};

typedef struct Reporter Reporter;

// NULL on failure.
Reporter *reporter_create(Hub *hub, const BrokerSettings *settings, bool with_text,
                          Problem *problem);

// Stop the hub before the loop runs again, and let the loop run out before reporter_destroy().
void reporter_stop(Reporter *reporter);
void reporter_destroy(Reporter *reporter);
