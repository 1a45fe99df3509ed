#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/json_text.h"
#include "server/hub/event_queue.h"
#include "server/hub/feed_outlet.h"

enum {
    EVENTS_PER_TURN = 2048, // a crowded band's frame fits; then the loop serves its sockets
    DROP_LOG_INTERVAL_MS = 10000,
};

struct Feed {
    uv_async_t wake;
    EventQueue *queue;
    Taps *taps;

    pthread_mutex_t lock;
    ReceiverStatus latest; // under the lock

    // The loop's own.
    Hub *hub;
    ReceiverStatus *published;
    size_t drops_counted;
    uint64_t next_drop_log_ms;
};

void feed_event(Feed *feed, const Event *event, int64_t utc_ms) {
    event_queue_push(feed->queue, &(TimedEvent){*event, utc_ms});
}

void feed_frame(Feed *feed, const ReceiverView *view) {
    taps_execute(feed->taps, view);
    (void)uv_async_send(&feed->wake);
}

void feed_health(Feed *feed, const FeedHealth *health) {
    pthread_mutex_lock(&feed->lock);
    feed->latest.health = *health;
    pthread_mutex_unlock(&feed->lock);
    (void)uv_async_send(&feed->wake);
}

void feed_retune(Feed *feed, double rate_hz, double center_hz) {
    pthread_mutex_lock(&feed->lock);
    feed->latest.rate_hz = rate_hz;
    feed->latest.center_hz = center_hz;
    pthread_mutex_unlock(&feed->lock);
    (void)uv_async_send(&feed->wake);
}

static void read_latest(Feed *feed, ReceiverStatus *status) {
    pthread_mutex_lock(&feed->lock);
    *status = feed->latest;
    pthread_mutex_unlock(&feed->lock);
}

static void count_drops(Feed *feed) {
    size_t dropped = event_queue_dropped(feed->queue);
    uint64_t now_ms = uv_now(feed->hub->loop);
    if (dropped > feed->drops_counted && now_ms >= feed->next_drop_log_ms) {
        feed->hub->settings.log(
            "%s: %zu events were dropped, because they came faster than they could be sent; "
            "serve fewer clients, or feed the input at real time",
            feed->published->name, dropped - feed->drops_counted);
        feed->next_drop_log_ms = now_ms + DROP_LOG_INTERVAL_MS;
    }
    feed->hub->counts.dropped_events += dropped - feed->drops_counted;
    feed->drops_counted = dropped;
}

static void publish_event(Feed *feed, const TimedEvent *timed) {
    // Read after the event was taken, so that a tuning given before the event counts for it.
    ReceiverStatus status;
    read_latest(feed, &status);
    EventStamp stamp = {
        .utc_ms = timed->utc_ms, .simulated = status.simulated, .relative = status.center_hz == 0};
    memcpy(stamp.node, status.node, sizeof stamp.node);
    memcpy(stamp.receiver, status.name, sizeof stamp.receiver);
    (void)snprintf(stamp.spotter, sizeof stamp.spotter, "%s", feed->hub->settings.call);
    hub_publish(feed->hub, &timed->event, &stamp);
}

static void publish_status(Feed *feed, const ReceiverStatus *status) {
    const ReceiverStatus *old = feed->published;
    bool is_news = status->health.state != old->health.state ||
                   status->health.no_signal != old->health.no_signal ||
                   status->health.clipping != old->health.clipping ||
                   status->rate_hz != old->rate_hz || status->center_hz != old->center_hz;
    *feed->published = *status;
    if (is_news) {
        hub_publish_status(feed->hub);
    }
}

// False if events are left.
static bool publish_some(Feed *feed) {
    // Read first: once it says ended, the queue already holds the last event.
    ReceiverStatus status;
    read_latest(feed, &status);
    TimedEvent event;
    int published = 0;
    for (; published < EVENTS_PER_TURN && event_queue_pop(feed->queue, &event); published++) {
        publish_event(feed, &event);
    }
    count_drops(feed);
    if (published == EVENTS_PER_TURN) {
        return false;
    }
    for (Frame *frame = taps_take(feed->taps); frame; frame = taps_take(feed->taps)) {
        hub_publish_frame(feed->hub, feed->published, frame);
        frame_destroy(frame);
    }
    publish_status(feed, &status);
    return true;
}

static void on_wake(uv_async_t *wake) {
    if (!publish_some(wake->data)) {
        (void)uv_async_send(wake);
    }
}

// Clients name a receiver by what they were sent, so the name must survive JSON unchanged.
static void copy_name(char name[RECEIVER_NAME_BYTES], const char *wanted) {
    (void)snprintf(name, RECEIVER_NAME_BYTES, "%s", wanted);
    json_t *text = json_text(name);
    (void)snprintf(name, RECEIVER_NAME_BYTES, "%s", json_string_value(text));
    json_decref(text);
}

Feed *feed_create(Hub *hub, const FeedInfo *info) {
    ReceiverStatus status = {.rate_hz = info->rate_hz,
                             .center_hz = info->center_hz,
                             .audio = info->audio,
                             .simulated = info->simulated};
    (void)snprintf(status.node, sizeof status.node, "%s", hub->settings.node);
    copy_name(status.name, info->name);
    ReceiverStatus *published = directory_put(&hub->directory, &status);
    if (!published) {
        return NULL;
    }
    Feed *feed = allocate(1, sizeof *feed);
    feed->hub = hub;
    feed->latest = status;
    feed->published = published;
    feed->queue = event_queue_create();
    feed->taps = taps_create();
    pthread_mutex_init(&feed->lock, NULL);
    (void)uv_async_init(hub->loop, &feed->wake, on_wake);
    feed->wake.data = feed;
    return feed;
}

void feed_flush(Feed *feed) {
    while (!publish_some(feed)) {
    }
}

void feed_close(Feed *feed) {
    uv_close((uv_handle_t *)&feed->wake, NULL);
}

void feed_destroy(Feed *feed) {
    pthread_mutex_destroy(&feed->lock);
    taps_destroy(feed->taps);
    event_queue_destroy(feed->queue);
    free(feed);
}

const ReceiverStatus *feed_receiver(const Feed *feed) {
    return feed->published;
}

Taps *feed_taps(const Feed *feed) {
    return feed->taps;
}
