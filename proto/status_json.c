#include "proto/status_json.h"

#include <math.h>
#include <string.h>

#include "common/memory.h"
#include "proto/band.h"
#include "proto/event_parse.h"
#include "proto/frequency.h"
#include "proto/json_text.h"

static const char *const STATE_NAMES[] = {
    [FEED_RUNNING] = "running",
    [FEED_WAITING] = "waiting",
    [FEED_ENDED] = "ended",
    [FEED_FAILED] = "failed",
};

double receiver_status_low_hz(const ReceiverStatus *status) {
    return status->center_hz - (status->audio ? 0 : status->rate_hz / 2);
}

double receiver_status_high_hz(const ReceiverStatus *status) {
    return status->center_hz + status->rate_hz / 2;
}

const char *receiver_status_state(const ReceiverStatus *status) {
    return status->offline ? "offline" : STATE_NAMES[status->health.state];
}

json_t *receiver_status_json(const ReceiverStatus *status) {
    const FeedHealth *health = &status->health;
    // clang-format off
    return json_pack("{ss so ss sb sb sb sf so* ss* sf sf sb sb sI sI si sI sf so*}",
        "node", status->node,
        "name", json_text(status->name),
        "state", receiver_status_state(status),
        "remote", status->remote,
        "simulated", status->simulated,
        "audio", status->audio,
        "rate_hz", status->rate_hz,
        "center_hz", status->center_hz != 0 ? json_real(status->center_hz) : NULL,
        "band", band_name(status->center_hz),
        "low_hz", receiver_status_low_hz(status),
        "high_hz", receiver_status_high_hz(status),
        "no_signal", health->no_signal,
        "clipping", health->clipping,
        "lost_samples", (json_int_t)health->lost_samples,
        "overflows", (json_int_t)health->overflows,
        "channels", health->channels,
        "shed_channels", (json_int_t)health->shed_channels,
        "load", json_round(health->load, 1000),
        "message", json_optional_text(health->message));
    // clang-format on
}

static bool flag(const json_t *object, const char *key) {
    return json_is_true(json_object_get(object, key));
}

bool receiver_status_parse(const json_t *object, ReceiverStatus *status) {
    *status = (ReceiverStatus){
        .rate_hz = json_get_number(object, "rate_hz"),
        .center_hz = json_get_number(object, "center_hz"),
        .audio = flag(object, "audio"),
        .simulated = flag(object, "simulated"),
        .remote = true,
        .health = {.state = FEED_FAILED, // stands for any state that a later release adds
                   .no_signal = flag(object, "no_signal"),
                   .clipping = flag(object, "clipping"),
                   .lost_samples = json_get_id(object, "lost_samples"),
                   .overflows = json_get_id(object, "overflows"),
                   .channels = (int)(json_get_id(object, "channels") % INT32_MAX),
                   .shed_channels = json_get_id(object, "shed_channels"),
                   .load = fmax(json_get_number(object, "load"), 0)},
    };
    for (size_t state = 0; state < COUNT_OF(STATE_NAMES); state++) {
        if (strcmp(json_get_text(object, "state"), STATE_NAMES[state]) == 0) {
            status->health.state = (FeedState)state;
        }
    }
    (void)json_copy_text(object, "message", status->health.message, FEED_MESSAGE_BYTES);
    return json_copy_text(object, "node", status->node, sizeof status->node) &&
           json_copy_text(object, "name", status->name, sizeof status->name) && status->name[0] &&
           status->rate_hz >= 0 && status->rate_hz < FREQUENCY_MAX_HZ &&
           fabs(status->center_hz) < FREQUENCY_MAX_HZ;
}
