// The latest spots, in memory.
#pragma once

#include "server/hub/message.h"

enum {
    SPOT_HISTORY_MAX_SPOTS = 1000
};

typedef struct SpotHistory SpotHistory;

SpotHistory *spot_history_create(void);
void spot_history_destroy(SpotHistory *history);

// Forgets the oldest spot when full.
void spot_history_add(SpotHistory *history, Message *spot);

// {"spots":[...]}, newest first. The caller releases it.
Message *spot_history_json(const SpotHistory *history);
