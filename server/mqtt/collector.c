#include "server/mqtt/collector.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/event_parse.h"
#include "proto/json_text.h"

enum {
    ASK_AGAIN_MS = 2000,
    LOG_INTERVAL_MS = 60000,
};

typedef struct {
    uint64_t newest_id; // the highest that the node is known to have
    uint64_t next_ask_ms;
} Progress;

struct Collector {
    Hub *hub;
    Broker *broker;
    uint64_t next_log_ms;
    Progress progress[DIRECTORY_MAX_NODES]; // in the directory's order
};

static void reject(Collector *collector, const char *node, const char *why) {
    Hub *hub = collector->hub;
    hub->counts.bad_mqtt_messages++;
    if (uv_now(hub->loop) >= collector->next_log_ms) {
        collector->next_log_ms = uv_now(hub->loop) + LOG_INTERVAL_MS;
        hub->settings.log("a message from node %s is ignored: %s", node, why);
    }
}

static Progress *progress_of(Collector *collector, const NodeEntry *node) {
    return &collector->progress[node - collector->hub->directory.nodes];
}

static void ask_if_behind(Collector *collector, const NodeEntry *node, uint64_t known_id) {
    Progress *progress = progress_of(collector, node);
    uint64_t now_ms = uv_now(collector->hub->loop);
    progress->newest_id = known_id > progress->newest_id ? known_id : progress->newest_id;
    if (progress->newest_id > node->last_id && now_ms >= progress->next_ask_ms) {
        progress->next_ask_ms = now_ms + ASK_AGAIN_MS;
        Message *request = message_from_json(
            json_pack("{ss sI}", "type", "resume", "after", (json_int_t)node->last_id));
        (void)broker_publish(
            collector->broker,
            &(Publication){.node = node->name, .leaf = "resume", .message = request});
        message_release(request);
    }
}

static bool parse(Collector *collector, const NodeEntry *node, const json_t *json, bool is_spot,
                  Event *event, EventStamp *stamp) {
    bool valid = event_parse(json, event, stamp) && (event->type == EVENT_SPOT) == is_spot &&
                 strcmp(stamp->node, node->name) == 0;
    if (!valid) {
        reject(collector, node->name, "it is not a well-formed event of that node");
    }
    return valid;
}

static void take_spot(Collector *collector, NodeEntry *node, const json_t *spot) {
    Event event;
    EventStamp stamp;
    if (!parse(collector, node, spot, true, &event, &stamp) || stamp.spot_id <= node->last_id) {
        return;
    }
    if (json_get_id(spot, "previous_id") > node->last_id) {
        ask_if_behind(collector, node, stamp.spot_id);
    } else {
        node->last_id = stamp.spot_id;
        hub_publish(collector->hub, &event, &stamp);
    }
}

static void take_backlog(Collector *collector, NodeEntry *node, const json_t *backlog) {
    // It may be the answer to another hub, which is further on.
    if (json_get_id(backlog, "after") > node->last_id) {
        return;
    }
    uint64_t before_id = node->last_id;
    const json_t *spots = json_object_get(backlog, "spots");
    for (size_t i = 0; i < json_array_size(spots); i++) {
        take_spot(collector, node, json_array_get(spots, i));
    }
    uint64_t through_id = json_get_id(backlog, "through");
    node->last_id = through_id > node->last_id ? through_id : node->last_id;
    if (node->last_id > before_id) {
        progress_of(collector, node)->next_ask_ms = 0;
        ask_if_behind(collector, node, 0);
    }
}

static void lose(Collector *collector, NodeEntry *node) {
    Hub *hub = collector->hub;
    *progress_of(collector, node) = (Progress){0};
    directory_lose(&hub->directory, node);
    for (int i = 0; i < hub->directory.receiver_count; i++) {
        if (strcmp(hub->directory.receivers[i].node, node->name) == 0) {
            transcripts_close(hub->transcripts, &hub->directory.receivers[i]);
        }
    }
}

// True if a state has changed.
static bool take_receivers(Collector *collector, const NodeEntry *node, const json_t *receivers) {
    Directory *directory = &collector->hub->directory;
    bool changed = false;
    for (size_t i = 0; i < json_array_size(receivers) && i < FEED_MAX_FEEDS; i++) {
        ReceiverStatus status;
        if (!receiver_status_parse(json_array_get(receivers, i), &status) ||
            strcmp(status.node, node->name) != 0) {
            reject(collector, node->name, "one of its receivers is malformed");
            continue;
        }
        const ReceiverStatus *old = directory_find(directory, status.node, status.name);
        changed |= !old || old->health.state != status.health.state;
        if (!directory_put(directory, &status)) {
            reject(collector, node->name, "a hub lists at most 256 receivers");
        }
    }
    return changed;
}

static void take_status(Collector *collector, NodeEntry *node, const json_t *status) {
    const char *type = json_get_text(status, "type");
    bool online = strcmp(type, "status") == 0;
    if (online ? json_get_number(status, "protocol") != PROTOCOL_VERSION
               : strcmp(type, "offline") != 0) {
        reject(collector, node->name, "it is no status of this protocol; run the same release");
        return;
    }
    bool changed = online != node->online || !node->listed;
    node->listed = true;
    node->online = online;
    if (online) {
        changed |= take_receivers(collector, node, json_object_get(status, "receivers"));
        ask_if_behind(collector, node, json_get_id(status, "last_id"));
    } else {
        lose(collector, node);
    }
    if (changed) {
        hub_publish_status(collector->hub);
    }
}

static void on_message(void *context, const char *name, const char *leaf, const json_t *payload) {
    Collector *collector = context;
    Hub *hub = collector->hub;
    if (hub->feed_count > 0 && strcmp(name, hub->settings.node) == 0) {
        reject(collector, name, "it has this hub's own name; give each machine its own node name");
        return;
    }
    NodeEntry *node = directory_node(&hub->directory, name);
    Event event;
    EventStamp stamp;
    if (!node) {
        reject(collector, name, "a hub takes at most 64 nodes");
    } else if (strcmp(leaf, "status") == 0) {
        take_status(collector, node, payload);
    } else if (strcmp(leaf, "spot") == 0) {
        take_spot(collector, node, payload);
    } else if (strcmp(leaf, "backlog") == 0) {
        take_backlog(collector, node, payload);
    } else if (parse(collector, node, payload, false, &event, &stamp)) {
        hub_publish(hub, &event, &stamp);
    }
}

static void on_link(void *context, bool connected) {
    Collector *collector = context;
    Directory *directory = &collector->hub->directory;
    for (int i = 0; !connected && i < directory->node_count; i++) {
        lose(collector, &directory->nodes[i]);
    }
}

Collector *collector_create(Hub *hub, const BrokerSettings *settings, Problem *problem) {
    static const char *const leaves[] = {"spot", "backlog", "text", "status", NULL};
    Collector *collector = allocate(1, sizeof *collector);
    BrokerRole role = {.node = "+",
                       .leaves = leaves,
                       .on_link = on_link,
                       .on_message = on_message,
                       .context = collector};
    collector->hub = hub;
    collector->broker = broker_create(hub, settings, &role, problem);
    if (!collector->broker) {
        free(collector);
        return NULL;
    }
    return collector;
}

void collector_stop(Collector *collector) {
    broker_stop(collector->broker);
}

void collector_destroy(Collector *collector) {
    broker_destroy(collector->broker);
    free(collector);
}
