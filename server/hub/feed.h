// One receiver's way into the hub. Call these from its signal thread, or from any one thread at a
// time: they never wait for a client or the disk.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "proto/event_json.h"
#include "proto/health.h"
#include "server/receiver/view.h"
#include "server/system/log_function.h"

enum {
    FEED_MAX_FEEDS = 16
};

// The strings are copied, and cut if they are too long.
typedef struct {
    const char *name; // unique in this server, such as "40m", "demo" or a file's name
    double rate_hz;   // 0 until known
    double center_hz; // 0 if unknown
    bool audio;       // real samples: frequencies run upward from the centre
    bool simulated;   // the demo
} FeedInfo;

typedef struct Feed Feed;

// `utc_ms` counts from 1970. Events go out with the next feed_frame() or feed_health(), so that
// each client gets a frame's events in one write.
void feed_event(Feed *feed, const Event *event, int64_t utc_ms);

// Call it from the receiver's FrameHandler. It computes only what clients have asked for.
void feed_frame(Feed *feed, const ReceiverView *view);

// As often as is handy. Clients get a change of state at once, after the events given before it,
// and the figures every few seconds.
void feed_health(Feed *feed, const FeedHealth *health);

// For a radio that opens late, or reopens at another rate or frequency.
void feed_retune(Feed *feed, double rate_hz, double center_hz);
