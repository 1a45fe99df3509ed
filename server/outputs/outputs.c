#include "server/outputs/outputs.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/memory.h"
#include "server/network/web_server.h"

struct Feed {
    Outputs *outputs;
};

struct Outputs {
    uv_async_t wake;
    ServerStatus status;
    char name[FEED_NAME_BYTES];
    _Atomic SourceState state;
    EventQueue *queue;
    Hub *hub;
    WebServer *web;
    Feed feed;
    char url[ADDRESS_TEXT_BYTES + 16];
};

static void publish(uv_async_t *wake) {
    Outputs *outputs = wake->data;
    SourceState state = outputs->state;
    for (TimedEvent event; event_queue_pop(outputs->queue, &event);) {
        hub_publish(outputs->hub, &event);
    }
    if (state != outputs->status.state) {
        outputs->status.state = state;
        hub_set_source_state(outputs->hub, state);
    }
}

Outputs *outputs_create(uv_loop_t *loop, const OutputSettings *settings, const char *version,
                        LogFunction *log, Problem *problem) {
    (void)log;
    Outputs *outputs = allocate(1, sizeof *outputs);
    outputs->status = (ServerStatus){.version = version, .source_name = outputs->name};
    outputs->hub = hub_create(&outputs->status);
    outputs->queue = event_queue_create();
    Address address;
    (void)address_parse(settings->http, &address);
    outputs->web = web_server_create(loop, &address, outputs->hub, problem);
    if (!outputs->web) {
        outputs_destroy(outputs);
        return NULL;
    }
    char text[ADDRESS_TEXT_BYTES];
    address_format(&address, text);
    (void)snprintf(outputs->url, sizeof outputs->url, "http://%s/", text);
    (void)uv_async_init(loop, &outputs->wake, publish);
    outputs->wake.data = outputs;
    return outputs;
}

Feed *outputs_add_feed(Outputs *outputs, const FeedInfo *info) {
    (void)snprintf(outputs->name, sizeof outputs->name, "%s", info->name);
    outputs->status.rate_hz = info->rate_hz;
    outputs->status.center_hz = info->center_hz;
    outputs->status.audio = info->audio;
    outputs->status.simulated = info->simulated;
    *(ServerStatus *)outputs->hub = outputs->status;
    outputs->feed.outputs = outputs;
    return &outputs->feed;
}

void feed_event(Feed *feed, const Event *event, int64_t utc_ms) {
    event_queue_push(feed->outputs->queue, &(TimedEvent){*event, utc_ms});
    (void)uv_async_send(&feed->outputs->wake);
}

void feed_frame(Feed *feed, const ReceiverView *view) {
    (void)feed;
    (void)view;
}

void feed_health(Feed *feed, const FeedHealth *health) {
    feed->outputs->state = health->state == FEED_RUNNING ? SOURCE_RUNNING
                           : health->state == FEED_ENDED ? SOURCE_ENDED
                                                         : SOURCE_FAILED;
    (void)uv_async_send(&feed->outputs->wake);
}

void feed_retune(Feed *feed, double rate_hz, double center_hz) {
    (void)feed;
    (void)rate_hz;
    (void)center_hz;
}

const char *outputs_url(const Outputs *outputs) {
    return outputs->url;
}

const char *outputs_telnet_address(const Outputs *outputs) {
    (void)outputs;
    return NULL;
}

void outputs_stop(Outputs *outputs) {
    publish(&outputs->wake);
    uv_close((uv_handle_t *)&outputs->wake, NULL);
    web_server_stop(outputs->web);
}

void outputs_destroy(Outputs *outputs) {
    if (outputs->web) {
        web_server_destroy(outputs->web);
    }
    hub_destroy(outputs->hub);
    event_queue_destroy(outputs->queue);
    free(outputs);
}
