#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <math.h>
#include <string.h>

#include "common/memory.h"
#include "server/synth/fist.h"

static const double DIT_S = 0.06; // at 20 WPM
static const float EXACT_S = 1e-5F;

static int set_up(void **state) {
    *state = alphabet_create();
    return 0;
}

static int tear_down(void **state) {
    alphabet_destroy(*state);
    return 0;
}

static void a_machine_keeps_the_times_in_the_book(void **state) {
    const struct {
        int down;
        int up;
        bool starts_word;
        bool ends_letter;
    } expected[] = {
        {0, 1, true, false}, {2, 5, false, true}, {8, 9, false, true}, {16, 19, true, true}};
    FistTiming fist = fist_timing_perfect(20);
    KeyedText keying = keyed_text_start(*state, " ae \n t ", &fist, 2, 1);
    KeyedMark mark;
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        assert_true(keyed_text_next(&keying, &mark));
        assert_float_equal(mark.down_s, (2 + expected[i].down * DIT_S), EXACT_S);
        assert_float_equal(mark.up_s, (2 + expected[i].up * DIT_S), EXACT_S);
        assert_int_equal(mark.starts_word, expected[i].starts_word);
        assert_int_equal(mark.ends_letter, expected[i].ends_letter);
    }
    assert_false(keyed_text_next(&keying, &mark));
}

static void paris_takes_a_minute_over_the_speed(void **state) {
    FistTiming fist = fist_timing_perfect(37);
    KeyedText keying = keyed_text_start(*state, "PARIS E", &fist, 0, 1);
    KeyedMark mark;
    while (keyed_text_next(&keying, &mark)) {
    }
    assert_float_equal(mark.down_s, (60.0 / 37), EXACT_S);
}

static void a_prosign_is_one_letter(void **state) {
    FistTiming fist = fist_timing_perfect(20);
    KeyedText keying = keyed_text_start(*state, "<SK>", &fist, 0, 1);
    KeyedMark mark;
    int marks = 0;
    while (keyed_text_next(&keying, &mark)) {
        assert_int_equal(mark.ends_letter, ++marks == 6);
    }
    assert_int_equal(marks, 6);
}

static void a_character_without_a_code_is_named(void **state) {
    Problem problem;
    assert_true(keyed_text_check(*state, "73 de Ü <KN>", &problem));
    assert_false(keyed_text_check(*state, "5 € EACH", &problem));
    assert_non_null(strstr(problem.text, "'€' has no Morse code"));
}

static void no_fist_runs_its_marks_together(void **state) {
    Random random = {1};
    for (int round = 0; round < 600; round++) {
        FistKind kind = round % (FIST_HAND + 1);
        FistTiming fist = fist_draw(&kind, 20, &random);
        assert_int_not_equal(kind, FIST_HAND);
        KeyedText keying = keyed_text_start(*state, "THE QUICK BROWN FOX 1590", &fist, 1, round);
        double up_s = 0;
        for (KeyedMark mark; keyed_text_next(&keying, &mark);) {
            assert_true(mark.down_s - up_s > 0.3 * DIT_S);
            assert_true(mark.up_s - mark.down_s > 0.3 * DIT_S);
            up_s = mark.up_s;
        }
    }
}

// The longest of a text's marks over its shortest.
static double unevenness(const Alphabet *alphabet, FistKind kind, const char *text) {
    FistTiming fist = fist_draw(&kind, 20, &(Random){1});
    KeyedText keying = keyed_text_start(alphabet, text, &fist, 0, 1);
    Range length_s = {INFINITY, 0};
    for (KeyedMark mark; keyed_text_next(&keying, &mark);) {
        length_s.low = fmin(length_s.low, mark.up_s - mark.down_s);
        length_s.high = fmax(length_s.high, mark.up_s - mark.down_s);
    }
    return length_s.high / length_s.low;
}

static void only_what_a_hand_times_is_uneven(void **state) {
    assert_true(unevenness(*state, FIST_PADDLE, "555555") < 1.001);
    assert_true(unevenness(*state, FIST_PADDLE, "000000") < 1.001);
    assert_true(unevenness(*state, FIST_BUG, "555555") < 1.4);
    assert_true(unevenness(*state, FIST_BUG, "000000") > 1.5);
    assert_true(unevenness(*state, FIST_STRAIGHT, "555555") > 1.5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_machine_keeps_the_times_in_the_book),
        cmocka_unit_test(paris_takes_a_minute_over_the_speed),
        cmocka_unit_test(a_prosign_is_one_letter),
        cmocka_unit_test(a_character_without_a_code_is_named),
        cmocka_unit_test(no_fist_runs_its_marks_together),
        cmocka_unit_test(only_what_a_hand_times_is_uneven),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
