// Numbers, merges and stores spots, encodes each event once, and hands it to every output. For the
// loop's thread only.
#pragma once

#include <sys/queue.h>
#include <uv.h>

#include "proto/spot_query.h"
#include "server/hub/directory.h"
#include "server/hub/feed.h"
#include "server/hub/message.h"
#include "server/hub/recent_spots.h"
#include "server/hub/taps.h"
#include "server/hub/transcripts.h"
#include "server/store/store.h"

enum {
    HUB_STATUS_INTERVAL_MS = 5000
};

typedef enum {
    TOPIC_STATUS = 1 << 0,
    TOPIC_SPOTS = 1 << 1,
    TOPIC_HEARD = 1 << 2, // a further receiver has heard a spot
    TOPIC_TEXT = 1 << 3,  // text, draft and closed
    TOPIC_CHANNELS = 1 << 4,
    TOPIC_FRAMES = 1 << 5, // of a tap
} Topic;

typedef struct {
    Topic topic;
    Message *message;
    const Event *event; // with TOPIC_TEXT, like the next
    const EventStamp *stamp;
    const SpotRecord *spot; // with TOPIC_SPOTS and TOPIC_HEARD
    const Taps *taps;       // with TOPIC_FRAMES, like the next
    uint64_t tap;
} Notice;

typedef struct Subscriber Subscriber;

struct Subscriber {
    unsigned topics; // may change at any time
    // Must neither wait nor unsubscribe; retains the message if it keeps it.
    void (*deliver)(Subscriber *subscriber, const Notice *notice);
    LIST_ENTRY(Subscriber) link; // the hub's own
};

// The strings must outlive the hub.
typedef struct {
    const char *version; // of the program
    const char *node;
    const char *call; // may be empty
    LogFunction *log;
    StoreSettings store;
} HubSettings;

// Each output keeps its own up to date.
typedef struct {
    uint64_t spots;
    uint64_t merged_spots;
    uint64_t dropped_events; // between the signal threads and the loop
    uint64_t websocket_clients;
    uint64_t telnet_clients;
    uint64_t refused_clients;
    uint64_t dropped_clients; // too slow
    uint64_t dropped_frames;  // for clients that were behind
    uint64_t bad_mqtt_messages;
} HubCounts;

typedef struct {
    HubSettings settings;
    uv_loop_t *loop;
    int64_t started_ms;
    uint64_t last_id; // of the newest spot
    Store *store;
    RecentSpots *recent;
    Transcripts *transcripts;
    Directory directory;
    HubCounts counts;
    bool has_broker;
    Problem broker_problem; // empty while connected

    int feed_count;
    Feed *feeds[FEED_MAX_FEEDS];
    uv_timer_t status_timer;
    LIST_HEAD(, Subscriber) subscribers;
} Hub;

Hub *hub_create(uv_loop_t *loop, const HubSettings *settings);

// Gives out what the feeds still hold. Their threads must have stopped.
void hub_flush(Hub *hub);

// Let the loop run out before hub_destroy().
void hub_stop(Hub *hub);
void hub_destroy(Hub *hub);

// NULL past FEED_MAX_FEEDS.
Feed *hub_add_feed(Hub *hub, const FeedInfo *info);

// NULL for another node's receiver.
Taps *hub_taps(const Hub *hub, const ReceiverStatus *receiver);

void hub_subscribe(Hub *hub, Subscriber *subscriber);
void hub_unsubscribe(Subscriber *subscriber);

// A stamp that has an id is another node's.
void hub_publish(Hub *hub, const Event *event, const EventStamp *stamp);
void hub_publish_frame(Hub *hub, const ReceiverStatus *receiver, const Frame *frame);
void hub_publish_status(Hub *hub);

// Selects every spot, except those of an earlier demo when no receiver is simulated now.
SpotQuery hub_default_query(const Hub *hub);

// The time of day, in milliseconds from 1970.
int64_t hub_now_ms(void);
