#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <string.h>

#include "common/memory.h"
#include "proto/frequency.h"

static void every_spelling_gives_the_same_double(void **state) {
    (void)state;
    const char *spellings[] = {"14025100",      "14025.1k",       "14.0251M",   "14.0251 MHz",
                               "14025100hz",    "14,0251 MHz",    "14025,1k",   "14,025,100",
                               "14.025.100 Hz", "14 025 100",     "14'025'100", "14,025.1 kHz",
                               "14.025,1 KHZ",  " 14.0251\tmhz ", "1.40251e7",  "0,0140251G"};
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        double freq_hz = 0;
        assert_true(frequency_parse(spellings[i], &freq_hz));
        assert_true(freq_hz == 14025100);
    }
}

static void anything_else_is_refused(void **state) {
    (void)state;
    const char *wrong[] = {"",          "k",   "14,025 kHz", "14.025.00", "1,40,25", "7 02",
                           "7,020 000", "1e",  "1e+",        ".",         "7Mk",     "7 MHz x",
                           "nan",       "inf", "0x10",       "1e999"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        double freq_hz = 1;
        assert_false(frequency_parse(wrong[i], &freq_hz));
        assert_true(freq_hz == 1);
    }
}

static void a_comma_before_three_digits_goes_by_the_unit(void **state) {
    (void)state;
    double freq_hz = 0;
    assert_true(frequency_parse("14,025 MHz", &freq_hz) && freq_hz == 14025000);
    assert_true(frequency_parse("48,000", &freq_hz) && freq_hz == 48000);
    assert_true(frequency_parse("-0,125k", &freq_hz) && freq_hz == -125);
    Problem problem;
    assert_false(frequency_read("14,025k", &freq_hz, &problem));
    assert_string_equal(problem.text, "is ambiguous as '14,025k'; write 14025k or 14.025k");
}

static void a_tuning_with_the_wrong_unit_gets_the_likely_one(void **state) {
    (void)state;
    const char *wrong[] = {"14025", "14.025", "14,025", "14.025 kHz", "14025M"};
    double freq_hz = 0;
    Problem problem;
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_false(frequency_read_tuning(wrong[i], &freq_hz, &problem));
        assert_non_null(strstr(problem.text, "write 14025k"));
    }
    const char *right[] = {"0",    "77500",   "137k",   "475000",  "1290k",
                           "9.5M", "144.05M", "10368M", "14025 Hz"};
    for (size_t i = 0; i < COUNT_OF(right); i++) {
        assert_true(frequency_read_tuning(right[i], &freq_hz, &problem));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_double),
        cmocka_unit_test(anything_else_is_refused),
        cmocka_unit_test(a_comma_before_three_digits_goes_by_the_unit),
        cmocka_unit_test(a_tuning_with_the_wrong_unit_gets_the_likely_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
