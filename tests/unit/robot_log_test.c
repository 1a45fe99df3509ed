// The ADIF file, and what becomes of a contact that cannot be written.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "server/robot/logbook.h"

static const LogEntry ENTRY = {
    .contact = {.theirs = {{"G4XYZ", "579", "JÜRGEN", "A<EOR>\nБ"}},
                .ours = {{"DL1ABC", "559", "HANS", "BONN"}}},
    .start_utc_ms = 1767225540000,
    .end_utc_ms = 1767225725000,
    .freq_hz = 7028050,
};

#define RECORD                                                                                     \
    "<CALL:5>G4XYZ <QSO_DATE:8>20251231 <TIME_ON:6>235900 <QSO_DATE_OFF:8>20260101 "               \
    "<TIME_OFF:6>000205 <BAND:3>40m <FREQ:7>7.02805 <MODE:2>CW <RST_SENT:3>559 <RST_RCVD:3>579 "   \
    "<NAME:7>JUERGEN <QTH:8>A[EOR]?? <STATION_CALLSIGN:6>DL1ABC <MY_NAME:4>HANS <EOR>"

static char logged[4096];

__attribute__((format(printf, 1, 2))) static void note(const char *format, ...) {
    size_t used = strlen(logged);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(logged + used, sizeof logged - used, format, arguments);
    va_end(arguments);
}

static void count_failure(void *failures) {
    ++*(int *)failures;
}

static void add(Logbook *logbook) {
    logbook_add(logbook, &ENTRY);
    assert_int_equal(uv_run(logbook->loop, UV_RUN_DEFAULT), 0);
}

// What follows the header.
static void assert_records(const char *path, const char *records) {
    char text[4096] = "";
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    assert_true(fread(text, 1, sizeof text - 1, file) > 0);
    assert_int_equal(fclose(file), 0);
    assert_true(text[0] != '<');
    const char *header_end = strstr(text, "<EOH>\n");
    assert_string_equal(header_end ? header_end + strlen("<EOH>\n") : "no header", records);
}

static void appends_whole_records_or_says_why_not(void **state) {
    (void)state;
    char folder[] = "/tmp/brass-robot-XXXXXX";
    assert_non_null(mkdtemp(folder));
    char path[sizeof folder + 16];
    (void)snprintf(path, sizeof path, "%s/robot.adi", folder);
    int failures = 0;
    Logbook logbook = {
        .loop = uv_default_loop(), .log = note, .failed = count_failure, .context = &failures};
    assert_false(logbook_open(&logbook, folder));
    assert_non_null(strstr(logged, "--robot-log"));
    assert_true(logbook_open(&logbook, path));
    add(&logbook);
    assert_records(path, RECORD "\n");

    // The disk fills up in the middle of the next record.
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    (void)signal(SIGXFSZ, SIG_IGN);
    struct rlimit tight = {2 * strlen(RECORD), usual.rlim_max};
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &tight), 0);
    add(&logbook);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_int_equal(failures, 1);
    assert_non_null(strstr(logged, "add this contact by hand: " RECORD));
    assert_records(path, RECORD "\n");

    add(&logbook);
    assert_int_equal(failures, 1);
    assert_records(path, RECORD "\n" RECORD "\n");
    assert_int_equal(unlink(path), 0);
    assert_int_equal(rmdir(folder), 0);
    assert_int_equal(uv_loop_close(logbook.loop), 0);
}

static void leaves_out_what_is_unknown(void **state) {
    (void)state;
    char record[ADIF_RECORD_BYTES];
    adif_format(&(LogEntry){.contact.theirs = {{"G4XYZ"}}, .freq_hz = 700}, record);
    assert_string_equal(record, "<CALL:5>G4XYZ <QSO_DATE:8>19700101 <TIME_ON:6>000000 "
                                "<QSO_DATE_OFF:8>19700101 <TIME_OFF:6>000000 <MODE:2>CW <EOR>");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(appends_whole_records_or_says_why_not),
        cmocka_unit_test(leaves_out_what_is_unknown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
