#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "common/memory.h"
#include "decoder/spotter/call_distance.h"
#include "decoder/spotter/call_form.h"

static void a_call_falls_into_its_parts(void **state) {
    (void)state;
    const struct {
        const char *call, *home, *location, *addition;
        size_t prefix, figures, suffix;
        char area;
    } cases[] = {
        {"K1A", "K1A", "", "", 1, 1, 1, 0},
        {"S53A", "S53A", "", "", 2, 1, 1, 0},
        {"D4C", "D4C", "", "", 2, 0, 1, 0},
        {"3DA0RU", "3DA0RU", "", "", 3, 1, 2, 0},
        {"9A22WRTC", "9A22WRTC", "", "", 2, 2, 4, 0},
        {"K1ABC/7", "K1ABC", "", "", 1, 1, 3, '7'},
        {"K1ABC/W7", "K1ABC", "W7", "", 1, 1, 3, 0},
        {"G4XY/QRP", "G4XY", "", "QRP", 1, 1, 2, 0},
        {"VP2E/K1AB", "K1AB", "VP2E", "", 1, 1, 2, 0},
        {"EA8/DL1ABC/P", "DL1ABC", "EA8", "P", 2, 1, 3, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CallForm form;
        assert_true(call_form_parse(cases[i].call, &form));
        assert_true(call_part_is(form.home, cases[i].home));
        assert_true(call_part_is(form.location, cases[i].location));
        assert_true(call_part_is(form.addition, cases[i].addition));
        assert_int_equal(form.prefix_length, cases[i].prefix);
        assert_int_equal(form.figure_count, cases[i].figures);
        assert_int_equal(form.suffix_length, cases[i].suffix);
        assert_int_equal(form.area, cases[i].area);
    }
}

static void other_words_are_not_calls(void **state) {
    (void)state;
    const char *words[] = {"",      "/",      "TEST",   "5NN",     "599",       "100W",
                           "JO62",  "Q1ABC",  "ABC1DE", "K1ABC/",  "/K1ABC",    "K1ABC//P",
                           "K1A?C", "K1AB2C", "0K1AB",  "K1A/P/P", "F/K1A/7/P", "K1ABCDEFG"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        assert_false(call_form_parse(words[i], &(CallForm){0}));
    }
}

static void damaged_and_cut_off_calls_resemble_their_source(void **state) {
    (void)state;
    assert_int_equal(call_distance("DL1ABC", "DL1ABC"), 0);
    assert_int_equal(call_distance("DL1ABC", "L1AXCE"), 3);
    assert_int_equal(call_distance("", "K1A"), 3);
    assert_true(calls_resemble("DL1ABC", "DL1AXE"));
    assert_true(calls_resemble("K1A", "EA8/K1A/P"));
    assert_false(calls_resemble("DL1ABC", "DK2XYC"));
    assert_false(calls_resemble("K1A", "K3Z"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_call_falls_into_its_parts),
        cmocka_unit_test(other_words_are_not_calls),
        cmocka_unit_test(damaged_and_cut_off_calls_resemble_their_source),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
