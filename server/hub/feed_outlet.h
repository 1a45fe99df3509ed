// The hub's end of a feed, on the loop's thread.
#pragma once

#include "server/hub/hub.h"

// NULL if the hub's directory is full.
Feed *feed_create(Hub *hub, const FeedInfo *info);

// Gives everything that waits to the hub.
void feed_flush(Feed *feed);

// Let the loop run out before feed_destroy().
void feed_close(Feed *feed);
void feed_destroy(Feed *feed);

const ReceiverStatus *feed_receiver(const Feed *feed);
Taps *feed_taps(const Feed *feed);
