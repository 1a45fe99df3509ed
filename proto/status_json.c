#include "proto/status_json.h"

#include "common/memory.h"
#include "proto/json_text.h"

#define DUMP_FLAGS (JSON_COMPACT | JSON_REAL_PRECISION(12))

static const char *const STATE_NAMES[] = {
    [SOURCE_RUNNING] = "running",
    [SOURCE_ENDED] = "ended",
    [SOURCE_FAILED] = "failed",
};

static json_t *describe_source(const ServerStatus *status) {
    json_t *center = status->center_hz != 0 ? json_real(status->center_hz) : NULL;
    return json_pack("{so ss sb sb sf so*}", "name", json_text(status->source_name), "state",
                     STATE_NAMES[status->state], "simulated", status->simulated, "audio",
                     status->audio, "rate_hz", status->rate_hz, "center_hz", center);
}

static char *dump_and_release(json_t *message) {
    size_t length = json_dumpb(message, NULL, 0, DUMP_FLAGS);
    char *json = allocate(length + 1, 1);
    (void)json_dumpb(message, json, length, DUMP_FLAGS);
    json_decref(message);
    return json;
}

char *hello_json(const ServerStatus *status) {
    return dump_and_release(json_pack("{ss si ss so}", "type", "hello", "protocol",
                                      PROTOCOL_VERSION, "version", status->version, "source",
                                      describe_source(status)));
}

char *status_json(const ServerStatus *status) {
    return dump_and_release(
        json_pack("{ss so}", "type", "status", "source", describe_source(status)));
}
