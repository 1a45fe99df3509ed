#include "server/keyer/operators/requests.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/memory.h"
#include "proto/frequency.h"
#include "proto/json_text.h"
#include "server/system/clock.h"

static const double MAX_TIMESTAMP_MS = 1e14; // still finer than 0.1 ms in a double
static const double MAX_POSITION = 1e15;
static const double SHORTEST_TUNE_S = 0.01;

static bool require(const json_t *request, const char *key, Problem *problem) {
    return json_object_get(request, key) ||
           problem_set(problem, "%s needs %s", json_get_text(request, "type"), key);
}

static bool take(Desk *desk, Client *client, const json_t *request, Problem *problem) {
    const char *refusal = desk_refusal(desk, client);
    if (refusal) {
        return problem_set(problem, "%s", refusal);
    }
    if (!token_admits(&desk->token, json_get_text(request, "token"), client->peer.address,
                      uv_now(client->hub->loop), problem)) {
        return false;
    }
    Holder holder = {.owner = client, .attended = true};
    if (!json_copy_text(request, "name", holder.name, sizeof holder.name)) {
        return problem_set(problem, "name may have at most %d bytes", HOLDER_NAME_BYTES - 1);
    }
    if (!holder.name[0]) {
        (void)snprintf(holder.name, sizeof holder.name, "an operator");
    }
    (void)snprintf(holder.address, sizeof holder.address, "%s", client->peer.address);
    if (transmitter_hear(desk->transmitter, client)) {
        return true;
    }
    if (json_is_true(json_object_get(request, "force")) && transmitter_holder(desk->transmitter)) {
        transmitter_stop(desk->transmitter, STOP_TAKEN);
    }
    if (!transmitter_take(desk->transmitter, &holder, problem)) {
        return false;
    }
    desk->holder = client;
    desk->jitter = (JitterBuffer){.settings = desk->settings};
    client->keying = true;
    desk_watch(desk, client);
    return true;
}

static bool read_timestamp(const json_t *request, double *sent_s, Problem *problem) {
    double ms = NAN;
    bool valid =
        keying_read_number(request, "t_ms", -MAX_TIMESTAMP_MS, MAX_TIMESTAMP_MS, &ms, problem);
    *sent_s = ms / 1e3;
    return valid;
}

static bool stay_alive(Desk *desk, const json_t *request, Problem *problem) {
    double sent_s = NAN;
    bool valid = read_timestamp(request, &sent_s, problem);
    if (!isnan(sent_s)) {
        jitter_observe(&desk->jitter, sent_s, clock_monotonic_s());
    }
    return valid;
}

static bool send_text(Desk *desk, const json_t *request, Problem *problem) {
    if (!json_is_string(json_object_get(request, "text"))) {
        return problem_set(problem, "key_text needs text, as a string");
    }
    double at = (double)type_ahead_length(transmitter_status(desk->transmitter).text);
    if (!keying_read_number(request, "at", 0, MAX_POSITION, &at, problem)) {
        return false;
    }
    if (at != floor(at)) {
        return problem_set(problem, "at must be a whole number");
    }
    TextEdit edit = {.at = (uint64_t)at, .text = json_get_text(request, "text")};
    return transmitter_edit(desk->transmitter, &edit, problem);
}

static bool set_style(Desk *desk, const json_t *request, Problem *problem) {
    SendingStyle style = transmitter_status(desk->transmitter).style;
    if (!keying_read_style(request, &style, problem)) {
        return false;
    }
    transmitter_set_style(desk->transmitter, &style);
    return true;
}

static bool tune(Desk *desk, const json_t *request, Problem *problem) {
    double seconds = desk->settings->max_key_down_s;
    return keying_read_number(request, "duration_s", SHORTEST_TUNE_S, seconds, &seconds, problem) &&
           transmitter_tune(desk->transmitter, seconds, problem);
}

static bool place_edge(Desk *desk, const json_t *request, double *at_s, Problem *problem) {
    const json_t *down = json_object_get(request, "down");
    double sent_s = NAN;
    if (!json_is_boolean(down)) {
        return problem_set(problem, "key_edge needs down, as true or false");
    }
    return require(request, "t_ms", problem) && read_timestamp(request, &sent_s, problem) &&
           (jitter_place(&desk->jitter, json_is_true(down), sent_s, clock_monotonic_s(), at_s) ||
            problem_set(problem, "%s; check the link, and use one clock for t_ms",
                        stop_message(STOP_BAD_TIMING)));
}

static bool key_edge(Desk *desk, const json_t *request, Problem *problem) {
    double at_s = 0;
    if (!place_edge(desk, request, &at_s, problem)) {
        // It may have been the key-up.
        transmitter_stop(desk->transmitter, STOP_BAD_TIMING);
        return false;
    }
    return transmitter_edge(desk->transmitter, json_is_true(json_object_get(request, "down")), at_s,
                            problem);
}

static bool tune_rig(Desk *desk, const json_t *request, Problem *problem) {
    double freq_hz = 0;
    if (!desk->rig) {
        return problem_set(problem, "there is no rig; start the server with --rigctld");
    }
    return require(request, "freq_hz", problem) &&
           keying_read_number(request, "freq_hz", 1, FREQUENCY_MAX_HZ, &freq_hz, problem) &&
           rig_tune(desk->rig, freq_hz, problem);
}

static const struct {
    const char *type;
    bool (*run)(Desk *desk, const json_t *request, Problem *problem); // NULL for a stop
    StopReason reason;
} HOLDER_REQUESTS[] = {
    {"key_alive", .run = stay_alive},   {"key_text", .run = send_text},
    {"key_set", .run = set_style},      {"key_tune", .run = tune},
    {"key_edge", .run = key_edge},      {"rig_tune", .run = tune_rig},
    {"key_stop", .reason = STOP_ASKED}, {"key_release", .reason = STOP_RELEASED},
};

bool key_requests_execute(Client *client, const json_t *request, void *context, Problem *problem) {
    Desk *desk = context;
    const char *type = json_get_text(request, "type");
    if (strcmp(type, "key_watch") == 0) {
        desk_watch(desk, client);
        return true;
    }
    if (strcmp(type, "key_take") == 0) {
        return take(desk, client, request, problem);
    }
    for (size_t i = 0; i < COUNT_OF(HOLDER_REQUESTS); i++) {
        if (strcmp(type, HOLDER_REQUESTS[i].type) != 0) {
            continue;
        }
        if (!desk->transmitter) {
            return problem_set(problem, "%s", desk_refusal(desk, client));
        }
        if (!transmitter_hear(desk->transmitter, client)) {
            return problem_set(problem, "you do not hold the key; take it with key_take");
        }
        if (HOLDER_REQUESTS[i].run) {
            return HOLDER_REQUESTS[i].run(desk, request, problem);
        }
        transmitter_stop(desk->transmitter, HOLDER_REQUESTS[i].reason);
        return true;
    }
    return problem_set(problem, "type must be key_watch, key_take, key_alive, key_text, key_set, "
                                "key_tune, key_edge, key_stop, key_release or rig_tune");
}
