#include "server/network/http/metrics.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

typedef struct {
    const char *name; // one that ends in _total is a counter
    const char *help;
    double value;
} Metric;

static void write_heading(FILE *out, const Metric *metric) {
    (void)fprintf(out, "# HELP brass_%s %s\n# TYPE brass_%s %s\n", metric->name, metric->help,
                  metric->name, strstr(metric->name, "_total") ? "counter" : "gauge");
}

static void write_label(FILE *out, const char *text) {
    for (; *text; text++) {
        if (strchr("\\\"\n", *text)) {
            (void)fputc('\\', out);
        }
        (void)fputc(*text == '\n' ? 'n' : *text, out);
    }
}

// False past the last metric.
static bool receiver_metric(const ReceiverStatus *receiver, size_t index, Metric *metric) {
    const FeedHealth *health = &receiver->health;
    const Metric metrics[] = {
        {"receiver_up", "Whether samples are coming in.",
         health->state == FEED_RUNNING && !receiver->offline},
        {"receiver_no_signal", "Whether the samples are constant.", health->no_signal},
        {"receiver_clipping", "Whether the samples reach full scale.", health->clipping},
        {"receiver_channels", "Signals being decoded.", health->channels},
        {"receiver_load", "Processing time over signal time.", health->load},
        {"receiver_lost_samples_total", "Samples that were lost.", (double)health->lost_samples},
        {"receiver_overflows_total", "Times that samples were lost.", (double)health->overflows},
        {"receiver_shed_channels_total", "Channels closed under overload.",
         (double)health->shed_channels},
    };
    if (index < COUNT_OF(metrics)) {
        *metric = metrics[index];
    }
    return index < COUNT_OF(metrics);
}

static void write_receivers(FILE *out, const Directory *directory) {
    Metric metric;
    for (size_t index = 0; receiver_metric(&(ReceiverStatus){0}, index, &metric); index++) {
        write_heading(out, &metric);
        for (int i = 0; i < directory->receiver_count; i++) {
            const ReceiverStatus *each = &directory->receivers[i];
            (void)receiver_metric(each, index, &metric);
            (void)fprintf(out, "brass_%s{node=\"%s\",receiver=\"", metric.name, each->node);
            write_label(out, each->name);
            (void)fprintf(out, "\"} %.15g\n", metric.value);
        }
    }
}

static void write_server(FILE *out, const Hub *hub) {
    const HubCounts *counts = &hub->counts;
    StoreStatus store;
    store_status(hub->store, &store);
    const Metric metrics[] = {
        {"start_time_seconds", "When the server started.", (double)hub->started_ms / 1e3},
        {"spots_total", "Spots given out.", (double)counts->spots},
        {"merged_spots_total", "Reports added to an earlier spot.", (double)counts->merged_spots},
        {"dropped_events_total", "Events that came too fast.", (double)counts->dropped_events},
        {"websocket_clients", "WebSocket clients.", (double)counts->websocket_clients},
        {"telnet_clients", "Telnet clients.", (double)counts->telnet_clients},
        {"refused_clients_total", "Clients past a limit.", (double)counts->refused_clients},
        {"dropped_clients_total", "Clients that fell too far behind.",
         (double)counts->dropped_clients},
        {"dropped_frames_total", "Waterfall, audio and channel messages left out for slow clients.",
         (double)counts->dropped_frames},
        {"history_up", "Whether spots are being saved.", store.has_file && !store.problem.text[0]},
        {"history_unsaved_spots", "Spots that wait for the file.", (double)store.unsaved_spots},
        {"history_lost_spots_total", "Spots that were never saved.", (double)store.lost_spots},
        {"mqtt_up", "Whether a broker is connected.",
         hub->has_broker && !hub->broker_problem.text[0]},
        {"mqtt_bad_messages_total", "MQTT messages that were malformed or too large.",
         (double)counts->bad_mqtt_messages},
    };
    for (size_t i = 0; i < COUNT_OF(metrics); i++) {
        write_heading(out, &metrics[i]);
        (void)fprintf(out, "brass_%s %.15g\n", metrics[i].name, metrics[i].value);
    }
}

Message *metrics_text(const Hub *hub) {
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    if (!out) {
        return message_create("", 0);
    }
    write_server(out, hub);
    write_receivers(out, &hub->directory);
    (void)fclose(out);
    Message *message = message_create(text, length);
    free(text);
    return message;
}
