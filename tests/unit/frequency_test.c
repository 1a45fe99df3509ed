#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "common/memory.h"
#include "proto/frequency.h"

static void every_spelling_gives_the_same_double(void **state) {
    (void)state;
    const char *spellings[] = {"14025100", "14025.1k", "14.0251M", "14.0251 MHz", "14025100hz"};
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        double freq_hz = 0;
        assert_true(frequency_parse(spellings[i], &freq_hz));
        assert_true(freq_hz == 14025100);
    }
}

static void anything_else_is_refused(void **state) {
    (void)state;
    const char *wrong[] = {"", "k", "7,02M", "7Mk", "7 MHz x", "nan", "inf", "0x10", "1e999"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        double freq_hz = 1;
        assert_false(frequency_parse(wrong[i], &freq_hz));
        assert_true(freq_hz == 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_double),
        cmocka_unit_test(anything_else_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
