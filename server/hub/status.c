#include "server/hub/status.h"

#include "proto/json_text.h"
#include "proto/utc.h"

static json_t *describe_history(const Hub *hub) {
    StoreStatus store;
    store_status(hub->store, &store);
    const char *state = !store.has_file ? "off" : store.problem.text[0] ? "failing" : "saving";
    return json_pack("{ss so* sI sI}", "state", state, "message",
                     json_optional_text(store.problem.text), "unsaved_spots",
                     (json_int_t)store.unsaved_spots, "lost_spots", (json_int_t)store.lost_spots);
}

static json_t *describe_broker(const Hub *hub) {
    const char *problem = hub->broker_problem.text;
    return json_pack("{sb so*}", "connected", !problem[0], "message", json_optional_text(problem));
}

json_t *status_json(const Hub *hub) {
    const Directory *directory = &hub->directory;
    json_t *receivers = json_array();
    for (int i = 0; i < directory->receiver_count; i++) {
        (void)json_array_append_new(receivers, receiver_status_json(&directory->receivers[i]));
    }
    json_t *nodes = json_array();
    for (const NodeEntry *each = directory->nodes; each < directory->nodes + directory->node_count;
         each++) {
        if (each->listed) {
            (void)json_array_append_new(
                nodes, json_pack("{ss sb}", "name", each->name, "online", each->online));
        }
    }
    // clang-format off
    return json_pack("{ss si ss ss so* so so sI so so so so*}",
        "type", "status",
        "protocol", PROTOCOL_VERSION,
        "version", hub->settings.version,
        "node", hub->settings.node,
        "call", json_optional_text(hub->settings.call),
        "utc", utc_json(hub_now_ms()),
        "started", utc_json(hub->started_ms),
        "last_id", (json_int_t)hub->last_id,
        "receivers", receivers,
        "nodes", nodes,
        "history", describe_history(hub),
        "broker", hub->has_broker ? describe_broker(hub) : NULL);
    // clang-format on
}

json_t *hello_json(const Hub *hub, bool with_spots) {
    bool simulated_too = hub_default_query(hub).simulated == QUERY_SIMULATED_TOO;
    json_t *spots = json_array();
    for (size_t age = 0; with_spots && json_array_size(spots) < HELLO_MAX_SPOTS; age++) {
        const SpotRecord *record = recent_spots_at(hub->recent, age);
        if (!record) {
            break;
        }
        if (simulated_too || !record->stamp.simulated) {
            (void)json_array_append_new(spots, spot_record_json(record));
        }
    }
    json_t *hello = status_json(hub);
    (void)json_object_set_new(hello, "type", json_string("hello"));
    (void)json_object_set_new(hello, "spots", spots);
    return hello;
}

static void add_problem(json_t *problems, const char *part, const char *name, const char *what) {
    Problem problem;
    problem_set(&problem, "%s%s: %s", part, name, what);
    (void)json_array_append_new(problems, json_text(problem.text));
}

json_t *problems_json(const Hub *hub) {
    json_t *problems = json_array();
    for (int i = 0; i < hub->directory.receiver_count; i++) {
        const ReceiverStatus *each = &hub->directory.receivers[i];
        const FeedHealth *health = &each->health;
        bool down = health->state == FEED_WAITING || health->state == FEED_FAILED;
        if (!each->remote && (down || (health->state == FEED_RUNNING && health->no_signal))) {
            const char *word = down ? receiver_status_state(each) : "no signal";
            add_problem(problems, "receiver ", each->name,
                        health->message[0] ? health->message : word);
        }
    }
    StoreStatus store;
    store_status(hub->store, &store);
    if (store.problem.text[0]) {
        add_problem(problems, "history", "", store.problem.text);
    }
    if (hub->broker_problem.text[0]) {
        add_problem(problems, "broker", "", hub->broker_problem.text);
    }
    return problems;
}
