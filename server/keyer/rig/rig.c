#include "server/keyer/rig/rig.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/memory.h"
#include "proto/json_text.h"
#include "proto/rigctld.h"
#include "server/keyer/endpoint.h"
#include "server/keyer/rig/ranges.h"
#include "server/system/clock.h"

static const double ANSWER_S = 2; // a slow serial rig needs several tenths for each question

enum {
    POLL_MS = 250,
    MAX_REPLY_BYTES = 1024,
};

typedef enum {
    AWAIT_NOTHING,
    AWAIT_CONNECTION,
    AWAIT_TUNING,
    AWAIT_FREQUENCY,
    AWAIT_SPLIT,
    AWAIT_TRANSMIT_FREQUENCY,
} Awaited;

typedef struct {
    uv_tcp_t socket; // first, so that closing it can free the whole
    uv_connect_t request;
} Link;

struct Rig {
    const KeyerSettings *settings;
    Transmitter *transmitter;
    RigHandler *handler;
    void *context;
    struct sockaddr_storage endpoint;
    Ranges ranges;
    uv_timer_t timer;

    Link *link; // NULL between connections
    Awaited awaited;
    double round_began_s;
    char reply[MAX_REPLY_BYTES];
    size_t reply_bytes;
    double reading_hz; // the dial, while the rest of a round is asked

    double wanted_hz; // 0 unless a tuning waits
    bool tuning;      // until the round after it has ended
    double freq_hz;   // 0 while unknown, like the next
    double transmit_hz;
    Problem trouble;
    Problem refusal; // of the last tuning
    json_t *published;
};

static bool is_in_range(const Rig *rig) {
    return rig->ranges.count == 0 || ranges_contain(&rig->ranges, rig->transmit_hz);
}

double rig_transmit_hz(const Rig *rig) {
    return rig ? rig->transmit_hz : 0;
}

json_t *rig_json(const Rig *rig) {
    json_t *ranges = json_array();
    for (size_t i = 0; i < rig->ranges.count; i++) {
        (void)json_array_append_new(ranges, json_pack("{sf sf}", "low_hz", rig->ranges.low_hz[i],
                                                      "high_hz", rig->ranges.high_hz[i]));
    }
    bool known = rig->freq_hz > 0;
    const char *message = rig->trouble.text[0] ? rig->trouble.text : rig->refusal.text;
    return json_pack("{ss sb so* so* sb so so*}", "type", "rig_state", "connected", known,
                     "freq_hz", known ? json_real(rig->freq_hz) : NULL, "transmit_hz",
                     known ? json_real(rig->transmit_hz) : NULL, "in_range", is_in_range(rig),
                     "ranges", ranges, "message", json_optional_text(message));
}

static void update_inhibit(Rig *rig) {
    Problem reason = {0};
    if (rig->tuning) {
        problem_set(&reason, "the rig is being tuned; wait a moment");
    } else if (!is_in_range(rig) && rig->transmit_hz > 0) {
        problem_set(&reason, "%.2f kHz is outside the ranges for keying; tune into one",
                    rig->transmit_hz / 1e3);
    } else if (!is_in_range(rig)) {
        problem_set(&reason, "the rig's frequency is unknown; check rigctld and the rig");
    }
    transmitter_inhibit(rig->transmitter, reason.text[0] ? reason.text : NULL);
}

static void end_round(Rig *rig, double freq_hz, double transmit_hz) {
    rig->awaited = AWAIT_NOTHING;
    rig->freq_hz = freq_hz;
    rig->transmit_hz = transmit_hz;
    rig->tuning = rig->wanted_hz > 0;
    update_inhibit(rig);
    json_t *state = rig_json(rig);
    bool changed = !json_equal(state, rig->published);
    json_decref(rig->published);
    rig->published = state;
    if (changed) {
        rig->handler(rig->context);
    }
}

static void free_link(uv_handle_t *socket) {
    free(socket);
}

static void disconnect(Rig *rig) {
    if (rig->link) {
        uv_close((uv_handle_t *)&rig->link->socket, free_link);
        rig->link = NULL;
    }
}

static void give_up(Rig *rig, const char *cause) {
    disconnect(rig);
    rig->wanted_hz = 0; // it must not happen by surprise, much later
    problem_set(&rig->trouble, "no frequency from rigctld: %s; check that it and the rig are on",
                cause);
    end_round(rig, 0, 0);
}

static void ask(Rig *rig, Awaited awaited, const char *command) {
    char line[64];
    int length = snprintf(line, sizeof line, "+%s\n", command);
    uv_buf_t buffer = uv_buf_init(line, (unsigned)length);
    rig->awaited = awaited;
    rig->reply_bytes = 0;
    if (uv_try_write((uv_stream_t *)&rig->link->socket, &buffer, 1) != length) {
        give_up(rig, "the connection broke");
    }
}

static void begin_round(Rig *rig) {
    rig->round_began_s = clock_monotonic_s();
    if (rig->wanted_hz > 0) {
        char command[32];
        (void)snprintf(command, sizeof command, "F %.0f", rig->wanted_hz);
        rig->wanted_hz = 0;
        ask(rig, AWAIT_TUNING, command);
    } else {
        ask(rig, AWAIT_FREQUENCY, "f");
    }
}

static void take_reply(Rig *rig, const RigctldReply *reply) {
    bool has_no_split = reply->has_split ? !reply->split : reply->outcome == RIGCTLD_UNSUPPORTED;
    if (rig->awaited == AWAIT_TUNING) {
        problem_set(&rig->refusal, "%s",
                    reply->outcome == RIGCTLD_DONE ? "" : "the rig did not take that frequency");
        ask(rig, AWAIT_FREQUENCY, "f");
    } else if (rig->awaited == AWAIT_FREQUENCY && reply->freq_hz > 0) {
        rig->reading_hz = reply->freq_hz;
        ask(rig, AWAIT_SPLIT, "s");
    } else if (rig->awaited == AWAIT_SPLIT && reply->split) {
        ask(rig, AWAIT_TRANSMIT_FREQUENCY, "i");
    } else if (rig->awaited == AWAIT_SPLIT && has_no_split) {
        rig->trouble.text[0] = '\0';
        end_round(rig, rig->reading_hz, rig->reading_hz);
    } else if (rig->awaited == AWAIT_TRANSMIT_FREQUENCY && reply->freq_hz > 0) {
        rig->trouble.text[0] = '\0';
        end_round(rig, rig->reading_hz, reply->freq_hz);
    } else {
        give_up(rig, "it reports an error");
    }
}

static void lend_buffer(uv_handle_t *socket, size_t suggested, uv_buf_t *buffer) {
    (void)suggested;
    Rig *rig = socket->data;
    *buffer = uv_buf_init(rig->reply + rig->reply_bytes, MAX_REPLY_BYTES - 1 - rig->reply_bytes);
}

static void on_read(uv_stream_t *socket, ssize_t count, const uv_buf_t *buffer) {
    (void)buffer;
    Rig *rig = socket->data;
    if (count < 0) {
        give_up(rig, count == UV_ENOBUFS ? "its reply is too long" : "the connection broke");
        return;
    }
    rig->reply_bytes += (size_t)count;
    rig->reply[rig->reply_bytes] = '\0';
    RigctldReply reply = rigctld_parse(rig->reply);
    if (count > 0 && reply.outcome != RIGCTLD_INCOMPLETE) {
        take_reply(rig, &reply);
    }
}

static void on_connect(uv_connect_t *request, int error) {
    if (uv_is_closing((uv_handle_t *)request->handle)) {
        return;
    }
    Rig *rig = request->handle->data;
    error = error ? error : uv_read_start(request->handle, lend_buffer, on_read);
    if (error) {
        give_up(rig, uv_strerror(error));
    } else {
        begin_round(rig);
    }
}

static void start_connecting(Rig *rig) {
    rig->link = allocate(1, sizeof *rig->link);
    (void)uv_tcp_init(rig->timer.loop, &rig->link->socket);
    rig->link->socket.data = rig;
    rig->awaited = AWAIT_CONNECTION;
    rig->round_began_s = clock_monotonic_s();
    int error = uv_tcp_connect(&rig->link->request, &rig->link->socket,
                               (const struct sockaddr *)&rig->endpoint, on_connect);
    if (error) {
        give_up(rig, uv_strerror(error));
    }
}

static void on_timer(uv_timer_t *timer) {
    Rig *rig = timer->data;
    if (!rig->link) {
        start_connecting(rig);
    } else if (rig->awaited == AWAIT_NOTHING) {
        begin_round(rig);
    } else if (clock_monotonic_s() - rig->round_began_s >
               fmax(ANSWER_S, rig->settings->timeout_s)) {
        give_up(rig, "it does not answer");
    }
}

Rig *rig_create(uv_loop_t *loop, const KeyerSettings *settings, Transmitter *transmitter,
                RigHandler *handler, void *context, Problem *problem) {
    Rig *rig = allocate(1, sizeof *rig);
    *rig = (Rig){
        .settings = settings, .transmitter = transmitter, .handler = handler, .context = context};
    if (!ranges_parse(settings->ranges, &rig->ranges, problem) ||
        !endpoint_resolve(settings->rig, &rig->endpoint, problem)) {
        free(rig);
        return NULL;
    }
    update_inhibit(rig);
    (void)uv_timer_init(loop, &rig->timer);
    rig->timer.data = rig;
    (void)uv_timer_start(&rig->timer, on_timer, 0, POLL_MS);
    return rig;
}

void rig_close(Rig *rig) {
    disconnect(rig);
    uv_close((uv_handle_t *)&rig->timer, NULL);
}

void rig_destroy(Rig *rig) {
    json_decref(rig->published);
    free(rig);
}

bool rig_tune(Rig *rig, double freq_hz, Problem *problem) {
    if (rig->freq_hz == 0) {
        return problem_set(problem, "the rig does not answer; check rigctld and the rig");
    }
    if (transmitter_status(rig->transmitter).busy) {
        return problem_set(problem, "the rig is transmitting; stop before you tune it");
    }
    rig->wanted_hz = freq_hz;
    rig->tuning = true;
    update_inhibit(rig);
    if (rig->awaited == AWAIT_NOTHING) {
        begin_round(rig);
    }
    return true;
}
