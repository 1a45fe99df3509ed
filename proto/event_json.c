#include "proto/event_json.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "common/memory.h"
#include "proto/json_text.h"

// Enough for a tenth of a hertz at 99 GHz, and few enough to hide binary rounding.
#define DUMP_FLAGS (JSON_COMPACT | JSON_REAL_PRECISION(12))

static const char *const TYPE_NAMES[] = {
    [EVENT_TEXT] = "text",
    [EVENT_DRAFT] = "draft",
    [EVENT_SPOT] = "spot",
    [EVENT_CLOSED] = "closed",
};

// One object for each type is changed in place: building one for each event costs twice as much.
struct EventEncoder {
    json_t *objects[COUNT_OF(TYPE_NAMES)];
};

EventEncoder *event_encoder_create(void) {
    EventEncoder *encoder = allocate(1, sizeof *encoder);
    for (size_t type = 0; type < COUNT_OF(TYPE_NAMES); type++) {
        encoder->objects[type] = json_pack("{ss}", "type", TYPE_NAMES[type]);
    }
    return encoder;
}

void event_encoder_destroy(EventEncoder *encoder) {
    for (size_t type = 0; type < COUNT_OF(TYPE_NAMES); type++) {
        json_decref(encoder->objects[type]);
    }
    free(encoder);
}

// A NULL value removes the key.
static void put(json_t *object, const char *key, json_t *value) {
    (void)(value ? json_object_set_new_nocheck(object, key, value) : json_object_del(object, key));
}

static void put_rounded(json_t *object, const char *key, double value, double steps_per_unit) {
    // JSON has no NaN, and adding 0 turns -0 into 0.
    double rounded = round(value * steps_per_unit) / steps_per_unit + 0.0;
    rounded = isfinite(rounded) ? rounded : 0;
    if (json_real_set(json_object_get(object, key), rounded) != 0) {
        put(object, key, json_real(rounded));
    }
}

static json_t *utc_string(int64_t utc_ms) {
    time_t seconds = utc_ms / 1000;
    struct tm parts = {0};
    char whole[32];
    if (!gmtime_r(&seconds, &parts) || !strftime(whole, sizeof whole, "%FT%T", &parts)) {
        return NULL;
    }
    return json_sprintf("%s.%03dZ", whole, (int)(utc_ms % 1000));
}

static void put_spot_details(json_t *object, const EventSpot *spot, const EventStamp *stamp) {
    put(object, "country", spot->country[0] ? json_text(spot->country) : NULL);
    put(object, "continent", spot->continent[0] ? json_text(spot->continent) : NULL);
    put(object, "cq_zone", spot->cq_zone ? json_integer(spot->cq_zone) : NULL);
    put(object, "itu_zone", spot->itu_zone ? json_integer(spot->itu_zone) : NULL);
    put(object, "watched", spot->watched ? json_true() : NULL);
    put(object, "id", stamp->spot_id ? json_integer((json_int_t)stamp->spot_id) : NULL);
}

size_t event_encoder_execute(EventEncoder *encoder, const Event *event, const EventStamp *stamp,
                             char json[EVENT_JSON_MAX_BYTES]) {
    json_t *object = encoder->objects[event->type];
    if (event->type == EVENT_SPOT) {
        // Spots are rare, and starting afresh keeps their optional keys in one order.
        (void)json_object_clear(object);
        put(object, "type", json_string(TYPE_NAMES[EVENT_SPOT]));
    }
    put_rounded(object, "t", event->t, 1000);
    put(object, "channel", json_integer(event->channel));
    put_rounded(object, "freq_hz", event->freq_hz, 10);
    if (event->type == EVENT_SPOT) {
        put(object, "call", json_text(event->spot.call));
        put(object, "kind", json_text(event->spot.kind));
    } else if (event->type != EVENT_CLOSED) {
        put(object, "text", json_text(event->text));
    }
    if (event->type != EVENT_CLOSED) {
        put_rounded(object, "wpm", event->wpm, 10);
        put_rounded(object, "snr_db", event->snr_db, 10);
        put_rounded(object, "confidence", event->confidence, 100);
    }
    if (event->type == EVENT_SPOT) {
        put_spot_details(object, &event->spot, stamp);
    }
    put(object, "utc", stamp->utc_ms > 0 ? utc_string(stamp->utc_ms) : NULL);
    put(object, "simulated", stamp->simulated ? json_true() : NULL);
    size_t length = json_dumpb(object, json, EVENT_JSON_MAX_BYTES, DUMP_FLAGS);
    return length <= EVENT_JSON_MAX_BYTES ? length : 0;
}
