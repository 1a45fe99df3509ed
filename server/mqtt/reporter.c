#include "server/mqtt/reporter.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/memory.h"
#include "proto/event_parse.h"

// One search for the spots after an id.
typedef struct {
    Reporter *reporter;
    Search *search; // NULL while idle
    uint64_t after_id;
    uint64_t through_id;
} Page;

struct Reporter {
    Subscriber subscriber; // first, so that the hub's callback can find the rest
    Hub *hub;
    Broker *broker;
    bool connected;
    uint64_t first_id; // the last spot of earlier runs
    uint64_t sent_id;  // every spot up to this one has been queued on the present link
    uint64_t seen_id;  // the last spot that the hub has delivered
    Page own;          // for catching up after an outage
    Page asked[REPORTER_MAX_REQUESTS];
};

static bool publish_json(Reporter *reporter, const char *leaf, json_t *json, uint64_t spot_id) {
    Message *message = message_from_json(json);
    bool queued =
        broker_publish(reporter->broker, &(Publication){.node = reporter->hub->settings.node,
                                                        .leaf = leaf,
                                                        .message = message,
                                                        .spot_id = spot_id});
    message_release(message);
    return queued;
}

// Each spot names the one before, which is how a hub notices a gap.
static bool publish_spot(Reporter *reporter, json_t *spot) {
    uint64_t id = json_get_id(spot, "id");
    (void)json_object_set_new(spot, "previous_id", json_integer((json_int_t)reporter->sent_id));
    bool queued = publish_json(reporter, "spot", spot, id);
    reporter->sent_id = queued ? id : reporter->sent_id;
    return queued;
}

static void search_page(Page *page, uint64_t after_id, SearchHandler *handler) {
    Hub *hub = page->reporter->hub;
    page->after_id = after_id;
    page->through_id = hub->last_id;
    SpotQuery query = {.after_id = after_id,
                       .before_id = hub->last_id + 1,
                       .since_ms = hub_now_ms() - REPORTER_CATCH_UP_MS,
                       .oldest_first = true,
                       .limit = REPORTER_PAGE_SPOTS};
    (void)snprintf(query.node, sizeof query.node, "%s", hub->settings.node);
    page->search = store_search(hub->store, &query, handler, page);
}

static void end_page(Page *page, const json_t *found) {
    uint64_t full_at = json_get_id(json_array_get(found, REPORTER_PAGE_SPOTS - 1), "id");
    page->through_id = full_at ? full_at : page->through_id;
    page->search = NULL;
}

static void catch_up(Reporter *reporter);

// What fails here is tried again with the next spot or status.
static void publish_missed(json_t *found, const Problem *problem, void *context) {
    (void)problem;
    Page *page = context;
    end_page(page, found);
    bool queued = found != NULL;
    for (size_t i = 0; queued && i < json_array_size(found); i++) {
        queued = publish_spot(page->reporter, json_incref(json_array_get(found, i)));
    }
    if (queued) {
        page->reporter->sent_id = page->through_id;
        catch_up(page->reporter);
    }
}

static void catch_up(Reporter *reporter) {
    if (reporter->connected && !reporter->own.search && reporter->sent_id < reporter->seen_id) {
        search_page(&reporter->own, reporter->sent_id, publish_missed);
    }
}

static void deliver(Subscriber *subscriber, const Notice *notice) {
    Reporter *reporter = (Reporter *)subscriber;
    if (notice->topic == TOPIC_SPOTS) {
        if (reporter->sent_id == reporter->seen_id) {
            (void)publish_spot(reporter, spot_record_json(notice->spot));
        }
        reporter->seen_id = notice->spot->stamp.spot_id;
    } else {
        bool is_status = notice->topic == TOPIC_STATUS;
        (void)broker_publish(reporter->broker, &(Publication){.node = reporter->hub->settings.node,
                                                              .leaf = is_status ? "status" : "text",
                                                              .message = notice->message,
                                                              .retained = is_status,
                                                              .expendable = !is_status});
    }
    if (notice->topic != TOPIC_TEXT) {
        catch_up(reporter);
    }
}

static void on_link(void *context, bool connected) {
    Reporter *reporter = context;
    uint64_t acknowledged_id = broker_acknowledged_id(reporter->broker);
    search_cancel(reporter->own.search);
    reporter->own.search = NULL;
    reporter->connected = connected;
    reporter->sent_id = acknowledged_id ? acknowledged_id : reporter->first_id;
    catch_up(reporter);
}

static void publish_backlog(json_t *found, const Problem *problem, void *context) {
    (void)problem;
    Page *page = context;
    end_page(page, found);
    if (found) {
        (void)publish_json(page->reporter, "backlog",
                           json_pack("{ss sI sI sO}", "type", "backlog", "after",
                                     (json_int_t)page->after_id, "through",
                                     (json_int_t)page->through_id, "spots", found),
                           0);
    }
}

// A hub that gets no answer asks again.
static void on_request(void *context, const char *node, const char *leaf, const json_t *request) {
    (void)node;
    (void)leaf;
    Reporter *reporter = context;
    for (Page *page = reporter->asked; page < reporter->asked + REPORTER_MAX_REQUESTS; page++) {
        if (!page->search) {
            page->reporter = reporter;
            search_page(page, json_get_id(request, "after"), publish_backlog);
            return;
        }
    }
}

Reporter *reporter_create(Hub *hub, const BrokerSettings *settings, bool with_text,
                          Problem *problem) {
    static const char *const leaves[] = {"resume", NULL};
    Reporter *reporter = allocate(1, sizeof *reporter);
    BrokerRole role = {.node = hub->settings.node,
                       .leaves = leaves,
                       .has_will = true,
                       .on_link = on_link,
                       .on_message = on_request,
                       .context = reporter};
    reporter->broker = broker_create(hub, settings, &role, problem);
    if (!reporter->broker) {
        free(reporter);
        return NULL;
    }
    reporter->hub = hub;
    reporter->first_id = reporter->sent_id = reporter->seen_id = hub->last_id;
    reporter->own.reporter = reporter;
    reporter->subscriber = (Subscriber){
        .topics = TOPIC_STATUS | TOPIC_SPOTS | (with_text ? TOPIC_TEXT : 0), .deliver = deliver};
    hub_subscribe(hub, &reporter->subscriber);
    return reporter;
}

void reporter_stop(Reporter *reporter) {
    hub_unsubscribe(&reporter->subscriber);
    broker_stop(reporter->broker);
}

void reporter_destroy(Reporter *reporter) {
    broker_destroy(reporter->broker);
    free(reporter);
}
