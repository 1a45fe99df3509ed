#include "proto/event_json.h"

#include "proto/band.h"
#include "proto/json_writer.h"
#include "proto/utc.h"

static const char *const TYPE_NAMES[] = {
    [EVENT_TEXT] = "text",
    [EVENT_DRAFT] = "draft",
    [EVENT_SPOT] = "spot",
    [EVENT_CLOSED] = "closed",
};

static void write_spot_details(JsonWriter *writer, const Event *event, const EventStamp *stamp) {
    const EventSpot *spot = &event->spot;
    json_write_optional_text(writer, "country", spot->country);
    json_write_optional_text(writer, "continent", spot->continent);
    if (spot->cq_zone > 0) {
        json_write_count(writer, "cq_zone", (uint64_t)spot->cq_zone);
    }
    if (spot->itu_zone > 0) {
        json_write_count(writer, "itu_zone", (uint64_t)spot->itu_zone);
    }
    if (spot->watched) {
        json_write_true(writer, "watched");
    }
    if (stamp->spot_id) {
        json_write_count(writer, "id", stamp->spot_id);
        json_write_optional_text(writer, "band",
                                 stamp->relative ? NULL : band_name(event->freq_hz));
    }
    json_write_optional_text(writer, "spotter", stamp->spotter);
}

static void write_stamp(JsonWriter *writer, const EventStamp *stamp) {
    if (stamp->utc_ms > 0) {
        json_write_text(writer, "utc", utc_format(stamp->utc_ms).text);
    }
    if (stamp->simulated) {
        json_write_true(writer, "simulated");
    }
    if (stamp->relative) {
        json_write_true(writer, "relative");
    }
    json_write_optional_text(writer, "node", stamp->node);
    json_write_optional_text(writer, "receiver", stamp->receiver);
}

const char *event_type_name(EventType type) {
    return TYPE_NAMES[type];
}

size_t event_encode(const Event *event, const EventStamp *stamp, char json[EVENT_JSON_MAX_BYTES]) {
    JsonWriter writer = {.size = EVENT_JSON_MAX_BYTES};
    writer.text = json;
    json_write_text(&writer, "type", TYPE_NAMES[event->type]);
    json_write_real(&writer, "t", event->t, 3);
    json_write_count(&writer, "channel", event->channel);
    json_write_real(&writer, "freq_hz", event->freq_hz, 1);
    if (event->type == EVENT_SPOT) {
        json_write_text(&writer, "call", event->spot.call);
        json_write_text(&writer, "kind", event->spot.kind);
    } else if (event->type != EVENT_CLOSED) {
        json_write_text(&writer, "text", event->text);
    }
    if (event->type != EVENT_CLOSED) {
        json_write_real(&writer, "wpm", event->wpm, 1);
        json_write_real(&writer, "snr_db", event->snr_db, 1);
        json_write_real(&writer, "confidence", event->confidence, 2);
    }
    if (event->type == EVENT_SPOT) {
        write_spot_details(&writer, event, stamp);
    }
    write_stamp(&writer, stamp);
    return json_write_end(&writer);
}

json_t *event_json(const Event *event, const EventStamp *stamp) {
    char json[EVENT_JSON_MAX_BYTES];
    return json_loadb(json, event_encode(event, stamp, json), 0, NULL);
}
