#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <jansson.h>
#include <math.h>
#include <string.h>

#include "proto/event_json.h"

static const Event TEXT = {.type = EVENT_TEXT,
                           .t = 12.48049,
                           .channel = 7,
                           .freq_hz = 7022451.349,
                           .wpm = 28.1f,
                           .snr_db = -0.01f,
                           .confidence = 0.987f,
                           .text = " \"Ü<SK>"};

// Valid until the next call.
static const char *encode(EventEncoder *encoder, const Event *event, EventStamp stamp) {
    static char json[EVENT_JSON_MAX_BYTES + 1];
    json[event_encoder_execute(encoder, event, &stamp, json)] = '\0';
    return json;
}

static void numbers_are_rounded_and_text_is_escaped(void **state) {
    (void)state;
    EventEncoder *encoder = event_encoder_create();
    assert_string_equal(encode(encoder, &TEXT, (EventStamp){0}),
                        "{\"type\":\"text\",\"t\":12.48,\"channel\":7,\"freq_hz\":7022451.3,"
                        "\"text\":\" \\\"Ü<SK>\",\"wpm\":28.1,\"snr_db\":0.0,\"confidence\":0.99}");
    event_encoder_destroy(encoder);
}

static void nothing_is_left_over_from_the_event_before(void **state) {
    (void)state;
    EventEncoder *encoder = event_encoder_create();
    EventStamp stamp = {.utc_ms = 1700000000042, .spot_id = 3, .simulated = true};
    assert_non_null(strstr(encode(encoder, &TEXT, stamp),
                           ",\"utc\":\"2023-11-14T22:13:20.042Z\",\"simulated\":true}"));
    assert_non_null(strstr(encode(encoder, &TEXT, (EventStamp){0}), "\"confidence\":0.99}"));

    Event spot = {.type = EVENT_SPOT, .spot = {"VK4TRW", "cq", "Australia", "OC", 30, 55, true}};
    assert_non_null(
        strstr(encode(encoder, &spot, stamp), "\"itu_zone\":55,\"watched\":true,\"id\":3,"));
    spot.spot = (EventSpot){.call = "Q1AA", .kind = "de"};
    assert_non_null(strstr(encode(encoder, &spot, (EventStamp){0}), "\"confidence\":0.0}"));
    event_encoder_destroy(encoder);
}

static void the_worst_events_are_still_json(void **state) {
    (void)state;
    EventEncoder *encoder = event_encoder_create();
    Event events[] = {{.type = EVENT_DRAFT, .t = 1e300, .wpm = NAN, .snr_db = -INFINITY},
                      {.type = EVENT_SPOT, .spot = {.call = "PJ2T", .country = "Cura\347ao"}}};
    memset(events[0].text, '\1', EVENT_TEXT_BYTES - 1);
    json_t *draft = json_loads(encode(encoder, &events[0], (EventStamp){.utc_ms = 1}), 0, NULL);
    assert_string_equal(json_string_value(json_object_get(draft, "text")), events[0].text);
    assert_true(json_is_number(json_object_get(draft, "wpm")));
    json_decref(draft);
    assert_non_null(strstr(encode(encoder, &events[1], (EventStamp){0}), "\"Cura?ao\""));
    event_encoder_destroy(encoder);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_rounded_and_text_is_escaped),
        cmocka_unit_test(nothing_is_left_over_from_the_event_before),
        cmocka_unit_test(the_worst_events_are_still_json),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
