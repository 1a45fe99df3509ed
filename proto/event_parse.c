#include "proto/event_parse.h"

#include <math.h>
#include <string.h>

#include "proto/frequency.h"
#include "proto/json_text.h"
#include "proto/utc.h"

#define CAPITALS_AND_DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

static const double MAX_READING = 1000; // of a speed, an SNR or a zone

bool is_node_name(const char *text) {
    size_t length = strspn(text, CAPITALS_AND_DIGITS "abcdefghijklmnopqrstuvwxyz-_.");
    return length > 0 && length < NODE_NAME_BYTES && !text[length];
}

bool is_call_text(const char *text) {
    return text[0] && !text[strspn(text, CAPITALS_AND_DIGITS "/-")];
}

uint64_t json_get_id(const json_t *object, const char *key) {
    json_int_t id = json_integer_value(json_object_get(object, key));
    return id > 0 && id <= MAX_SPOT_ID ? (uint64_t)id : 0;
}

static bool parse_type(const json_t *object, EventType *type) {
    for (*type = EVENT_TEXT; *type <= EVENT_CLOSED; (*type)++) {
        if (strcmp(json_get_text(object, "type"), event_type_name(*type)) == 0) {
            return true;
        }
    }
    return false;
}

static bool parse_numbers(const json_t *object, Event *event) {
    double channel = json_get_number(object, "channel");
    double wpm = json_get_number(object, "wpm");
    double snr_db = json_get_number(object, "snr_db");
    double confidence = json_get_number(object, "confidence");
    event->t = json_get_number(object, "t");
    event->freq_hz = json_get_number(object, "freq_hz");
    if (!json_is_number(json_object_get(object, "freq_hz")) ||
        fabs(event->freq_hz) > FREQUENCY_MAX_HZ || event->t < 0 || channel < 1 ||
        channel > UINT32_MAX || wpm < 0 || wpm > MAX_READING || fabs(snr_db) > MAX_READING ||
        confidence < 0 || confidence > 1) {
        return false;
    }
    event->channel = (uint32_t)channel;
    event->wpm = (float)wpm;
    event->snr_db = (float)snr_db;
    event->confidence = (float)confidence;
    return true;
}

static int parse_zone(const json_t *object, const char *key) {
    double zone = json_get_number(object, key);
    return zone >= 1 && zone <= MAX_READING ? (int)zone : 0;
}

static bool parse_spot(const json_t *object, EventSpot *spot, EventStamp *stamp) {
    *spot = (EventSpot){
        .cq_zone = parse_zone(object, "cq_zone"),
        .itu_zone = parse_zone(object, "itu_zone"),
        .watched = json_is_true(json_object_get(object, "watched")),
    };
    stamp->spot_id = json_get_id(object, "id");
    return stamp->spot_id && json_copy_text(object, "call", spot->call, sizeof spot->call) &&
           json_copy_text(object, "kind", spot->kind, sizeof spot->kind) &&
           json_copy_text(object, "country", spot->country, sizeof spot->country) &&
           json_copy_text(object, "continent", spot->continent, sizeof spot->continent) &&
           json_copy_text(object, "spotter", stamp->spotter, sizeof stamp->spotter) &&
           is_call_text(spot->call) && (!stamp->spotter[0] || is_call_text(stamp->spotter)) &&
           (!strcmp(spot->kind, "cq") || !strcmp(spot->kind, "beacon") ||
            !strcmp(spot->kind, "de"));
}

bool event_parse(const json_t *object, Event *event, EventStamp *stamp) {
    *event = (Event){0};
    *stamp = (EventStamp){
        .simulated = json_is_true(json_object_get(object, "simulated")),
        .relative = json_is_true(json_object_get(object, "relative")),
    };
    return parse_type(object, &event->type) && parse_numbers(object, event) &&
           utc_parse(json_get_text(object, "utc"), &stamp->utc_ms) && stamp->utc_ms > 0 &&
           json_copy_text(object, "node", stamp->node, sizeof stamp->node) &&
           json_copy_text(object, "receiver", stamp->receiver, sizeof stamp->receiver) &&
           is_node_name(stamp->node) && stamp->receiver[0] &&
           (event->type == EVENT_SPOT
                ? parse_spot(object, &event->spot, stamp)
                : json_copy_text(object, "text", event->text, sizeof event->text));
}
