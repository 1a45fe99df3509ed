#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <stdio.h>

#include "common/memory.h"
#include "decoder/squelch.h"
#include "tests/unit/support/narrow_station.h"

static int create_alphabet(void **state) {
    *state = alphabet_create();
    return 0;
}

static int destroy_alphabet(void **state) {
    alphabet_destroy(*state);
    return 0;
}

static void assert_text(const NarrowCopy *copy, const char *expected) {
    char text[COPY_LETTERS * (SYMBOL_MAX_BYTES + 1)] = "";
    for (int i = 0; i < copy->count; i++) {
        size_t used = strlen(text);
        (void)snprintf(text + used, sizeof text - used, "%s%s",
                       i > 0 && copy->letters[i].starts_word ? " " : "",
                       copy->letters[i].symbol->text);
    }
    assert_string_equal(text, expected);
}

static void any_speed_is_copied_from_the_first_letter(void **state) {
    static const double speeds[] = {5, 8, 13, 20, 28, 40, 55, 70};
    for (size_t i = 0; i < COUNT_OF(speeds); i++) {
        NarrowStation station = {PARIS_TEST, 1, speeds[i], 1004, 15, false};
        NarrowCopy copy = decode_stations(*state, &station, 1, 2 + 90 / speeds[i]);
        assert_text(&copy, "PARIS TEST");
        assert_float_equal(copy.letters[copy.count - 1].wpm / speeds[i], 1, 0.05);
    }
}

static void a_letter_tells_its_time_frequency_and_strength(void **state) {
    NarrowCopy copy =
        decode_stations(*state, &(NarrowStation){PARIS_TEST, 1, 20, 991.3, 12, false}, 1, 7);
    const Letter *r = &copy.letters[2];
    assert_string_equal(r->symbol->text, "R");
    assert_float_equal(r->start_s, 1 + 22 * 0.06, 0.015);
    assert_float_equal(r->end_s, 1 + 29 * 0.06, 0.015);
    assert_float_equal(r->freq_hz, 991.3, 0.3);
    assert_float_equal(r->snr_db, 12, 1);
    assert_true(r->confidence > 0.99F && r->space_probability < 0.05F);
    assert_true(copy.letters[5].space_probability > 0.95F);
}

static void a_faint_signal_gives_doubts_and_alternatives(void **state) {
    NarrowStation station = {PARIS_TEST "/" PARIS_TEST "/" PARIS_TEST, 1, 25, 1000, -5, false};
    NarrowCopy copy = decode_stations(*state, &station, 1, 13);
    int doubted = 0;
    for (int i = 0; i < copy.count; i++) {
        const Letter *letter = &copy.letters[i];
        const Alternative *others = letter->alternatives;
        assert_true(letter->confidence + others[0].probability + others[1].probability <= 1.001F);
        assert_true(others[0].probability >= others[1].probability);
        assert_ptr_not_equal(others[0].symbol, letter->symbol);
        doubted += letter->confidence < 0.9F && others[0].symbol;
    }
    assert_in_range(copy.count, 20, 30);
    assert_true(doubted > 0);
}

static void a_much_weaker_or_stronger_sender_may_follow_at_once(void **state) {
    for (int weak = 0; weak < 2; weak++) {
        NarrowStation stations[] = {
            {PARIS_TEST, 1, 32, 1000, weak ? 40 : 10, false},
            {"-.- .---- .- -... -.-.", 4.1, 19, 1008, weak ? 10 : 40, true}};
        NarrowCopy copy = decode_stations(*state, stations, 2, 9);
        assert_text(&copy, "PARIS TEST K1ABC");
        assert_true(copy.letters[9].starts_over);
    }
}

static void a_clean_short_over_is_copied(void **state) {
    NarrowCopy copy =
        decode_stations(*state, &(NarrowStation){"- . ... -", 1, 24, 1000, 25, false}, 1, 5);
    assert_text(&copy, "TEST");
}

static void noise_gives_nothing(void **state) {
    assert_int_equal(decode_stations(*state, NULL, 0, 300).count, 0);
}

static void a_fist_learns_a_bug_with_stretched_spacing(void **state) {
    (void)state;
    Fist fist;
    fist_start(&fist, 11);
    for (int letter = 0; letter < 20; letter++) {
        fist_learn_element(&fist, DIT, 10);
        fist_learn_element(&fist, ELEMENT_GAP, 14);
        fist_learn_element(&fist, DAH, 60);
        fist_learn_space(&fist, letter % 5 == 4 ? 220 : 90);
    }
    fist_settle(&fist);
    assert_float_equal(fist_dit(&fist), 12, 0.3);
    assert_float_equal(fist_length(&fist, DAH), 60, 2);
    assert_true(fist_space_probability(&fist, 90) < 0.01F);
    assert_true(fist_space_probability(&fist, 220) > 0.99F);
}

static void keyings_are_summed_and_overlapped(void **state) {
    (void)state;
    Keying one = {{{10, 20, 2}, {30, 60, 1}}, 2};
    Keying other = {{{15, 35, 1}, {40, 45, 1}, {58, 90, 1}}, 3};
    KeyingSum sum = keying_sum(&one, 15, 40);
    assert_int_equal(sum.marks, 2);
    assert_int_equal(sum.first, 15);
    assert_float_equal(sum.energy, 20, 0);
    assert_float_equal(keying_overlap(&one, &other, 0, 0, 100), 17, 0);
    assert_float_equal(keying_overlap(&one, &other, 4, 0, 100), 9 + 19 + 6, 0);
}

static void the_squelch_holds_letters_until_they_prove_to_be_morse(void **state) {
    (void)state;
    Squelch squelch = {0};
    squelch_add(&squelch, &(Letter){.wpm = 1}, -5);
    squelch_add(&squelch, &(Letter){.wpm = 2}, 8);
    assert_int_equal(squelch.passed, 0);
    squelch_add(&squelch, &(Letter){.wpm = 3}, 8);
    assert_int_equal(squelch.passed, 2);
    assert_float_equal(squelch.letters[0].wpm, 2, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_speed_is_copied_from_the_first_letter),
        cmocka_unit_test(a_letter_tells_its_time_frequency_and_strength),
        cmocka_unit_test(a_faint_signal_gives_doubts_and_alternatives),
        cmocka_unit_test(a_much_weaker_or_stronger_sender_may_follow_at_once),
        cmocka_unit_test(a_clean_short_over_is_copied),
        cmocka_unit_test(noise_gives_nothing),
        cmocka_unit_test(a_fist_learns_a_bug_with_stretched_spacing),
        cmocka_unit_test(keyings_are_summed_and_overlapped),
        cmocka_unit_test(the_squelch_holds_letters_until_they_prove_to_be_morse),
    };
    return cmocka_run_group_tests(tests, create_alphabet, destroy_alphabet);
}
