#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <jansson.h>
#include <math.h>
#include <string.h>

#include "proto/event_json.h"
#include "proto/json_text.h"
#include "proto/json_writer.h"

static const Event TEXT = {.type = EVENT_TEXT,
                           .t = 12.48049,
                           .channel = 7,
                           .freq_hz = 7022451.349,
                           .wpm = 28.1f,
                           .snr_db = -0.01f,
                           .confidence = 0.987f,
                           .text = " \"Ü<SK>"};

// Valid until the next call.
static const char *encode(const Event *event, EventStamp stamp) {
    static char json[EVENT_JSON_MAX_BYTES + 1];
    json[event_encode(event, &stamp, json)] = '\0';
    return json;
}

static void numbers_are_rounded_and_text_is_escaped(void **state) {
    (void)state;
    assert_string_equal(encode(&TEXT, (EventStamp){0}),
                        "{\"type\":\"text\",\"t\":12.48,\"channel\":7,\"freq_hz\":7022451.3,"
                        "\"text\":\" \\\"Ü<SK>\",\"wpm\":28.1,\"snr_db\":0.0,\"confidence\":0.99}");
}

static void only_what_is_known_is_given(void **state) {
    (void)state;
    EventStamp stamp = {.utc_ms = 1700000000042, .spot_id = 3, .simulated = true};
    assert_non_null(
        strstr(encode(&TEXT, stamp), ",\"utc\":\"2023-11-14T22:13:20.042Z\",\"simulated\":true}"));
    assert_non_null(strstr(encode(&TEXT, (EventStamp){0}), "\"confidence\":0.99}"));

    Event spot = {.type = EVENT_SPOT, .spot = {"VK4TRW", "cq", "Australia", "OC", 30, 55, true}};
    assert_non_null(strstr(encode(&spot, stamp), "\"itu_zone\":55,\"watched\":true,\"id\":3,"));
    spot.spot = (EventSpot){.call = "Q1AA", .kind = "de"};
    assert_non_null(strstr(encode(&spot, (EventStamp){0}), "\"confidence\":0.0}"));
}

static void the_worst_events_are_still_json(void **state) {
    (void)state;
    Event events[] = {{.type = EVENT_DRAFT, .t = 1e300, .wpm = NAN, .snr_db = -INFINITY},
                      {.type = EVENT_SPOT, .spot = {.call = "PJ2T", .country = "Cura\347ao"}}};
    memset(events[0].text, '\1', EVENT_TEXT_BYTES - 1);
    json_t *draft = json_loads(encode(&events[0], (EventStamp){.utc_ms = 1}), 0, NULL);
    assert_string_equal(json_string_value(json_object_get(draft, "text")), events[0].text);
    assert_true(json_is_number(json_object_get(draft, "wpm")));
    json_decref(draft);
    assert_non_null(strstr(encode(&events[1], (EventStamp){0}), "\"Cura?ao\""));
}

static void assert_written_as_jansson_does(double value, int decimals, const char *text) {
    char json[128] = "";
    JsonWriter writer = {json, sizeof json - 1, 0};
    json_write_real(&writer, "n", value, decimals);
    json_write_text(&writer, "s", text);
    assert_true(json_write_end(&writer) > 0);
    json_t *object =
        json_pack("{sf so}", "n", json_round(value, pow(10, decimals)), "s", json_text(text));
    char expected[128] = "";
    (void)json_dumpb(object, expected, sizeof expected - 1, JSON_DUMP_FLAGS);
    json_decref(object);
    assert_string_equal(json, expected);
}

static void the_writer_agrees_with_jansson(void **state) {
    (void)state;
    for (int i = -3000; i <= 3000; i++) {
        const char text[] = {'A', (char)i, 'B', '\0'};
        for (int decimals = 1; decimals <= 3; decimals++) {
            assert_written_as_jansson_does(i * 0.00037, decimals, text);
            assert_written_as_jansson_does(i * 33333.3305, decimals, text);
        }
    }
}

static void what_does_not_fit_is_refused(void **state) {
    (void)state;
    const char whole[] = "{\"s\":\"\\n\",\"n\":18446744073709551615}";
    for (size_t size = 0; size < sizeof whole; size++) {
        char json[sizeof whole] = "";
        JsonWriter writer = {json, size, 0};
        json_write_text(&writer, "s", "\n");
        json_write_count(&writer, "n", UINT64_MAX);
        assert_int_equal(json_write_end(&writer), size == strlen(whole) ? size : 0);
        assert_int_equal(json[size], '\0');
        assert_memory_equal(json, whole, strlen(json));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_rounded_and_text_is_escaped),
        cmocka_unit_test(only_what_is_known_is_given),
        cmocka_unit_test(the_worst_events_are_still_json),
        cmocka_unit_test(the_writer_agrees_with_jansson),
        cmocka_unit_test(what_does_not_fit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
