#include "proto/event_json.h"

#include <stdlib.h>

#include "common/memory.h"
#include "proto/band.h"
#include "proto/json_text.h"
#include "proto/utc.h"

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
    double rounded = json_round(value, steps_per_unit);
    if (json_real_set(json_object_get(object, key), rounded) != 0) {
        put(object, key, json_real(rounded));
    }
}

static void put_spot_details(json_t *object, const Event *event, const EventStamp *stamp) {
    const EventSpot *spot = &event->spot;
    put(object, "country", json_optional_text(spot->country));
    put(object, "continent", json_optional_text(spot->continent));
    put(object, "cq_zone", spot->cq_zone ? json_integer(spot->cq_zone) : NULL);
    put(object, "itu_zone", spot->itu_zone ? json_integer(spot->itu_zone) : NULL);
    put(object, "watched", spot->watched ? json_true() : NULL);
    put(object, "id", stamp->spot_id ? json_integer((json_int_t)stamp->spot_id) : NULL);
    bool banded = stamp->spot_id && !stamp->relative;
    put(object, "band", json_optional_text(banded ? band_name(event->freq_hz) : NULL));
    put(object, "spotter", json_optional_text(stamp->spotter));
}

static void fill(json_t *object, const Event *event, const EventStamp *stamp) {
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
        put_spot_details(object, event, stamp);
    }
    put(object, "utc", stamp->utc_ms > 0 ? utc_json(stamp->utc_ms) : NULL);
    put(object, "simulated", stamp->simulated ? json_true() : NULL);
    put(object, "relative", stamp->relative ? json_true() : NULL);
    put(object, "node", json_optional_text(stamp->node));
    put(object, "receiver", json_optional_text(stamp->receiver));
}

const char *event_type_name(EventType type) {
    return TYPE_NAMES[type];
}

json_t *event_json(const Event *event, const EventStamp *stamp) {
    json_t *object = json_pack("{ss}", "type", TYPE_NAMES[event->type]);
    fill(object, event, stamp);
    return object;
}

size_t event_encoder_execute(EventEncoder *encoder, const Event *event, const EventStamp *stamp,
                             char json[EVENT_JSON_MAX_BYTES]) {
    json_t *object = encoder->objects[event->type];
    if (event->type == EVENT_SPOT) {
        // Spots are rare, and starting afresh keeps their optional keys in one order.
        (void)json_object_clear(object);
        put(object, "type", json_string(TYPE_NAMES[EVENT_SPOT]));
    }
    fill(object, event, stamp);
    size_t length = json_dumpb(object, json, EVENT_JSON_MAX_BYTES, JSON_DUMP_FLAGS);
    return length <= EVENT_JSON_MAX_BYTES ? length : 0;
}
