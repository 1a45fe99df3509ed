#include "server/hub/hub.h"

#include <stdlib.h>
#include <time.h>

#include "common/memory.h"
#include "proto/event_parse.h"
#include "server/hub/feed_outlet.h"
#include "server/hub/frame_message.h"
#include "server/hub/status.h"

static int64_t now_us(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

int64_t hub_now_ms(void) {
    return now_us() / 1000;
}

static void restore(Hub *hub, const StorePast *past) {
    for (size_t i = json_array_size(past->spots); i-- > 0;) {
        recent_spots_restore(hub->recent, json_array_get(past->spots, i));
    }
    uint64_t kept_id = json_get_id(json_array_get(past->spots, 0), "id");
    hub->last_id = kept_id > past->forgotten_id ? kept_id : past->forgotten_id;
    for (void *each = json_object_iter(past->nodes); each;
         each = json_object_iter_next(past->nodes, each)) {
        const char *name = json_object_iter_key(each);
        NodeEntry *node = is_node_name(name) ? directory_node(&hub->directory, name) : NULL;
        if (node) {
            node->last_id = json_get_id(past->nodes, name);
        }
    }
}

static void on_status_timer(uv_timer_t *timer) {
    hub_publish_status(timer->data);
}

Hub *hub_create(uv_loop_t *loop, const HubSettings *settings) {
    Hub *hub = allocate(1, sizeof *hub);
    hub->settings = *settings;
    hub->loop = loop;
    hub->started_ms = hub_now_ms();
    hub->recent = recent_spots_create();
    hub->transcripts = transcripts_create();
    StorePast past;
    hub->store = store_create(loop, &settings->store, &past);
    restore(hub, &past);
    json_decref(past.spots);
    json_decref(past.nodes);
    (void)uv_timer_init(loop, &hub->status_timer);
    hub->status_timer.data = hub;
    (void)uv_timer_start(&hub->status_timer, on_status_timer, HUB_STATUS_INTERVAL_MS,
                         HUB_STATUS_INTERVAL_MS);
    return hub;
}

void hub_flush(Hub *hub) {
    for (int i = 0; i < hub->feed_count; i++) {
        feed_flush(hub->feeds[i]);
    }
}

void hub_stop(Hub *hub) {
    for (int i = 0; i < hub->feed_count; i++) {
        feed_close(hub->feeds[i]);
    }
    uv_close((uv_handle_t *)&hub->status_timer, NULL);
    store_stop(hub->store);
}

void hub_destroy(Hub *hub) {
    for (int i = 0; i < hub->feed_count; i++) {
        feed_destroy(hub->feeds[i]);
    }
    store_destroy(hub->store);
    transcripts_destroy(hub->transcripts);
    recent_spots_destroy(hub->recent);
    free(hub);
}

Feed *hub_add_feed(Hub *hub, const FeedInfo *info) {
    Feed *feed = hub->feed_count < FEED_MAX_FEEDS ? feed_create(hub, info) : NULL;
    if (feed) {
        hub->feeds[hub->feed_count++] = feed;
    }
    return feed;
}

Taps *hub_taps(const Hub *hub, const ReceiverStatus *receiver) {
    for (int i = 0; i < hub->feed_count; i++) {
        if (feed_receiver(hub->feeds[i]) == receiver) {
            return feed_taps(hub->feeds[i]);
        }
    }
    return NULL;
}

void hub_subscribe(Hub *hub, Subscriber *subscriber) {
    LIST_INSERT_HEAD(&hub->subscribers, subscriber, link);
}

void hub_unsubscribe(Subscriber *subscriber) {
    LIST_REMOVE(subscriber, link);
}

static bool is_wanted(const Hub *hub, Topic topic) {
    const Subscriber *each = LIST_FIRST(&hub->subscribers);
    while (each && !(each->topics & topic)) {
        each = LIST_NEXT(each, link);
    }
    return each != NULL;
}

// Releases the notice's message.
static void broadcast(Hub *hub, const Notice *notice) {
    for (Subscriber *each = LIST_FIRST(&hub->subscribers); each; each = LIST_NEXT(each, link)) {
        if (each->topics & notice->topic) {
            each->deliver(each, notice);
        }
    }
    message_release(notice->message);
}

static void publish_spot(Hub *hub, const Event *event, const EventStamp *stamp) {
    SpotRecord *record = recent_spots_merge(hub->recent, event, stamp);
    bool merged = record != NULL;
    if (!merged) {
        // Taken from the clock, ids go on growing after a restart even if the history is lost.
        uint64_t now = (uint64_t)now_us();
        hub->last_id = now > hub->last_id ? now : hub->last_id + 1;
        record = recent_spots_add(hub->recent, event, stamp);
        record->stamp.spot_id = hub->last_id;
    }
    hub->counts.spots += !merged;
    hub->counts.merged_spots += merged;
    json_t *json = spot_record_json(record);
    Message *message = message_from_json(json_incref(json));
    store_put(hub->store, &record->stamp, message->text, message->length,
              stamp->spot_id ? stamp : NULL);
    if (merged) {
        message_release(message);
        message = message_from_json(json_pack("{ss sO sO}", "type", "heard", "id",
                                              json_object_get(json, "id"), "heard_by",
                                              json_object_get(json, "heard_by")));
    }
    json_decref(json);
    broadcast(
        hub,
        &(Notice){.topic = merged ? TOPIC_HEARD : TOPIC_SPOTS, .message = message, .spot = record});
}

void hub_publish(Hub *hub, const Event *event, const EventStamp *stamp) {
    const ReceiverStatus *receiver = directory_find(&hub->directory, stamp->node, stamp->receiver);
    if (receiver) {
        transcripts_execute(hub->transcripts, receiver, event, stamp->utc_ms);
    }
    if (event->type == EVENT_SPOT) {
        publish_spot(hub, event, stamp);
    } else if (is_wanted(hub, TOPIC_TEXT)) {
        char json[EVENT_JSON_MAX_BYTES];
        size_t length = event_encode(event, stamp, json);
        broadcast(hub, &(Notice){.topic = TOPIC_TEXT,
                                 .message = message_create(json, length),
                                 .event = event,
                                 .stamp = stamp});
    }
}

void hub_publish_frame(Hub *hub, const ReceiverStatus *receiver, const Frame *frame) {
    Topic topic = frame->settings.kind == TAP_STATIONS ? TOPIC_CHANNELS : TOPIC_FRAMES;
    if (is_wanted(hub, topic)) {
        broadcast(hub, &(Notice){.topic = topic,
                                 .message = frame_message(frame, receiver, hub->transcripts),
                                 .taps = hub_taps(hub, receiver),
                                 .tap = frame->tap});
    }
}

void hub_publish_status(Hub *hub) {
    if (is_wanted(hub, TOPIC_STATUS)) {
        broadcast(hub,
                  &(Notice){.topic = TOPIC_STATUS, .message = message_from_json(status_json(hub))});
    }
}

SpotQuery hub_default_query(const Hub *hub) {
    bool simulated = directory_has_simulated(&hub->directory);
    return (SpotQuery){.simulated = simulated ? QUERY_SIMULATED_TOO : QUERY_REAL_ONLY};
}
