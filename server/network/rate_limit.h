// Allows a burst of requests, and then a steady rate.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// `*due_ms` starts at 0, and is the time at which the requests so far will have been paid off.
static inline bool rate_limit_allows(uint64_t *due_ms, uint64_t now_ms, int per_second, int burst) {
    uint64_t cost_ms = 1000 / per_second;
    *due_ms = (*due_ms > now_ms ? *due_ms : now_ms) + cost_ms;
    return *due_ms - now_ms <= cost_ms * burst;
}
