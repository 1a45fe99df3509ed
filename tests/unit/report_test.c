#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <stdlib.h>
#include <string.h>

#include "server/report/report.h"
#include "server/report/units.h"

static void add_text(Report *report, uint32_t channel, double freq_hz, const char *text) {
    Event event = {.type = EVENT_TEXT,
                   .t = 65,
                   .channel = channel,
                   .freq_hz = freq_hz,
                   .wpm = 20,
                   .snr_db = 9};
    (void)snprintf(event.text, sizeof event.text, "%s", text);
    report_add(report, &event);
}

// The caller frees it.
static char *print(Report *report) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    report_print(report, out);
    assert_int_equal(fclose(out), 0);
    return text;
}

static void stations_are_sorted_and_wrapped_by_letters(void **state) {
    (void)state;
    Report *report = report_create(false);
    for (int i = 0; i < 12; i++) {
        add_text(report, 1, 800, " GRÜSSE");
    }
    add_text(report, 2, 600, "CQ");
    report_add(report, &(Event){.type = EVENT_DRAFT, .channel = 2, .text = "E"});
    char *text = print(report);
    assert_string_equal(
        text, "600 Hz, 20 WPM, 9 dB, from 1:05\n    CQ\n\n"
              "800 Hz, 20 WPM, 9 dB, from 1:05\n"
              "    GRÜSSE GRÜSSE GRÜSSE GRÜSSE GRÜSSE GRÜSSE GRÜSSE GRÜSSE GRÜSSE GRÜSSE GRÜSSE\n"
              "    GRÜSSE\n\nNo callsign was spotted.\n");
    free(text);
    report_destroy(report);
}

static void an_snr_just_below_zero_has_no_sign(void **state) {
    (void)state;
    Report *report = report_create(false);
    report_add(report, &(Event){.type = EVENT_TEXT, .text = "CQ", .snr_db = -0.3F});
    report_add(report, &(Event){.type = EVENT_SPOT, .spot.call = "K1AB", .snr_db = -0.3F});
    char *text = print(report);
    assert_non_null(strstr(text, "WPM, 0 dB"));
    assert_non_null(strstr(text, "  0 dB\n"));
    free(text);
    report_destroy(report);
}

static void a_full_report_is_printed_whole_and_starts_again(void **state) {
    (void)state;
    Report *report = report_create(true);
    uint32_t count = 0;
    while (!report_is_full(report)) {
        add_text(report, ++count, 7e6, "Q");
    }
    assert_int_equal(count, REPORT_MAX_STATIONS);
    char *text = print(report);
    for (const char *letter = text; *letter; letter++) {
        count -= *letter == 'Q';
    }
    assert_int_equal(count, 0);
    free(text);
    assert_false(report_is_full(report));
    text = print(report);
    assert_string_equal(text, "");
    free(text);
    report_destroy(report);
}

static void times_grow_an_hour_field(void **state) {
    (void)state;
    assert_string_equal(format_time(3599.9).text, "59:59");
    assert_string_equal(format_time(3600 * 25 + 7).text, "25:00:07");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stations_are_sorted_and_wrapped_by_letters),
        cmocka_unit_test(an_snr_just_below_zero_has_no_sign),
        cmocka_unit_test(a_full_report_is_printed_whole_and_starts_again),
        cmocka_unit_test(times_grow_an_hour_field),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
