#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/cluster_line.h"
#include "proto/event_parse.h"
#include "proto/frame_json.h"
#include "proto/json_text.h"
#include "proto/rigctld.h"
#include "proto/spot_csv.h"
#include "proto/telnet_input.h"
#include "proto/utc.h"

static const Event SPOT = {.type = EVENT_SPOT,
                           .channel = 3,
                           .freq_hz = 7018349,
                           .wpm = 24.6f,
                           .snr_db = 7.4f,
                           .spot = {.call = "OH2XX/P", .kind = "cq"}};
static const EventStamp STAMP = {
    .utc_ms = 1700000000042, .spot_id = 9, .node = "attic", .receiver = "40m", .spotter = "K1A"};

static void cluster_lines_keep_their_columns(void **state) {
    (void)state;
    char line[CLUSTER_LINE_BYTES];
    cluster_spot_line(&SPOT, &STAMP, line);
    assert_string_equal(
        line, "DX de K1A-#:      7018.3  OH2XX/P         7 dB  25 WPM  CQ            2213Z");
    cluster_list_line(&SPOT, &STAMP, line);
    assert_string_equal(
        line, "  7018.3  OH2XX/P     14-Nov-2023 2213Z    7 dB  25 WPM  CQ           <K1A-#>");

    Event extreme = {.freq_hz = 144050000,
                     .wpm = 120,
                     .snr_db = -15,
                     .spot = {.call = "VP2E/DL1ABC/P", .kind = "beacon"}};
    cluster_spot_line(&extreme, &(EventStamp){.spotter = "EA8/DL1ABCD/P"}, line);
    assert_string_equal(
        line, "DX de DL1ABCD-#:144050.0  VP2E/DL1ABC/P  -9 dB  99 WPM                0000Z");
}

static void telnet_commands_are_stripped_and_offers_refused(void **state) {
    (void)state;
    static const char bytes[] = "\xFF\xFB\x1Fk1\xFF\xFA\x1F\0P\xFF\xFF\r\xFF\xF0x\by\r\0"
                                "\xFF\xFE\x01sh/dx\r\n\xFF\xFD\x03quit\n";
    char seen[64] = "";
    char *end = seen;
    TelnetInput input = {0};
    for (size_t i = 0; i < sizeof bytes - 1; i++) {
        TelnetResult result = telnet_input_execute(&input, (uint8_t)bytes[i]);
        if (result == TELNET_REPLY) {
            end = mempcpy(end, input.reply, TELNET_REPLY_BYTES);
        } else if (result != TELNET_NOTHING) {
            end = stpcpy(stpcpy(end, input.line), "|");
        }
    }
    assert_string_equal(seen, "\xFF\xFE\x1FK1Y|SH/DX|\xFF\xFC\x03QUIT|");
}

static void csv_cells_stay_text(void **state) {
    (void)state;
    json_t *spot = json_pack("{ss ss sf ss}", "call", "K1A", "country", "Korea, \"South\"",
                             "snr_db", -3.5, "receiver", "=1+1");
    char row[256] = "";
    FILE *out = fmemopen(row, sizeof row, "w");
    spot_csv_row(out, spot);
    (void)fclose(out);
    assert_string_equal(row, ",,K1A,,,,-3.5,,,\"Korea, \"\"South\"\"\",,,,,'=1+1,,,\r\n");
    json_decref(spot);
}

static void a_spot_is_read_back_and_a_bad_value_refused(void **state) {
    (void)state;
    static const char *const changes[] = {
        "{\"call\":\"K1A\\r\\nDX de\"}",
        "{\"spotter\":\"a b\"}",
        "{\"kind\":\"other\"}",
        "{\"id\":-1}",
        "{\"freq_hz\":\"7\"}",
        "{\"freq_hz\":1e300}",
        "{\"wpm\":1e39}",
        "{\"channel\":1e10}",
        "{\"utc\":\"now\"}",
        "{\"node\":\"a/#\"}",
    };
    json_t *good = event_json(&SPOT, &STAMP);
    Event event;
    EventStamp stamp;
    assert_true(event_parse(good, &event, &stamp));
    json_t *again = event_json(&event, &stamp);
    assert_true(json_equal(good, again));
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        json_t *bad = json_deep_copy(good);
        assert_int_equal(json_object_update_new(bad, json_loads(changes[i], 0, NULL)), 0);
        assert_false(event_parse(bad, &event, &stamp));
        json_decref(bad);
    }
    json_decref(again);
    json_decref(good);
}

static void times_may_stop_early_but_must_exist(void **state) {
    (void)state;
    int64_t utc_ms = 0;
    assert_true(utc_parse("2023-11-14T22:13:20.04Z", &utc_ms));
    assert_int_equal(utc_ms, 1700000000040);
    assert_true(utc_parse("1970-01-02", &utc_ms));
    assert_int_equal(utc_ms, 86400000);
    assert_false(utc_parse("2023-02-30", &utc_ms));
    assert_false(utc_parse("2023-11-14T22:13+02:00", &utc_ms));
}

static void levels_become_bytes_below_the_highest(void **state) {
    (void)state;
    json_t *message = json_object();
    frame_put_rows(message, (const float[]){-10, -10.5f, -200, -137}, 1, 4);
    assert_true(json_get_number(message, "floor_db") == -137.5);
    // 255, 254, 0, 1
    assert_string_equal(json_string_value(json_array_get(json_object_get(message, "rows"), 0)),
                        "//4AAQ==");
    json_decref(message);
}

// Keying is allowed on the word of these replies.
static void a_garbled_reply_of_rigctld_says_nothing(void **state) {
    (void)state;
    assert_true(rigctld_parse("get_freq:\nFrequency: 7010000\nRPRT 0\n").freq_hz == 7010000);
    assert_true(rigctld_parse("Split: 1\r\nTX VFO: VFOB\r\nRPRT 0\r\n").split);
    assert_int_equal(rigctld_parse("RPRT -11\n").outcome, RIGCTLD_UNSUPPORTED);
    assert_int_equal(rigctld_parse("Frequency: 7010000\nRPRT 0").outcome, RIGCTLD_INCOMPLETE);
    const char *garbled[] = {"Frequency: 7010000\nRPRT x\n",
                             "Frequency: 7010000\nRPRT -5\n",
                             "Frequency: 7010000x0\nRPRT 0\n",
                             "Frequency: inf\nRPRT 0\n",
                             "Split: on\nRPRT 0\n",
                             "RPRT 0\n"};
    for (size_t i = 0; i < COUNT_OF(garbled); i++) {
        RigctldReply reply = rigctld_parse(garbled[i]);
        assert_true(reply.freq_hz == 0 && !reply.has_split);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cluster_lines_keep_their_columns),
        cmocka_unit_test(telnet_commands_are_stripped_and_offers_refused),
        cmocka_unit_test(csv_cells_stay_text),
        cmocka_unit_test(a_spot_is_read_back_and_a_bad_value_refused),
        cmocka_unit_test(times_may_stop_early_but_must_exist),
        cmocka_unit_test(levels_become_bytes_below_the_highest),
        cmocka_unit_test(a_garbled_reply_of_rigctld_says_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
