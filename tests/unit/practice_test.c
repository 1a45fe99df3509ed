// Keys lessons with known fists, and holds the copy and the measured rhythm against them.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "server/practice/lesson.h"
#include "server/synth/fist.h"

static const char TEXT[] = "THE QUICK BROWN FOX 73";

// Gives the time of the last edge.
static double key(Lesson *lesson, const Alphabet *alphabet, const char *text, FistTiming fist,
                  double start_s) {
    KeyedText keying = keyed_text_start(alphabet, text, &fist, start_s, 1);
    for (KeyedMark mark; keyed_text_next(&keying, &mark);) {
        lesson_execute(lesson, (KeyState){mark.down_s, true});
        lesson_execute(lesson, (KeyState){mark.up_s, false});
    }
    return keying.last.up_s;
}

// Sends the text `times` times, with a long pause after each.
static LessonReport practise(const char *text, FistTiming fist, int times) {
    Alphabet *alphabet = alphabet_create();
    Lesson *lesson = lesson_create(alphabet);
    double now_s = 0;
    for (int i = 0; i < times; i++) {
        now_s = key(lesson, alphabet, text, fist, now_s) + 90;
        lesson_execute(lesson, (KeyState){now_s, false});
    }
    LessonReport report;
    lesson_take_report(lesson, &report);
    lesson_destroy(lesson);
    alphabet_destroy(alphabet);
    return report;
}

static void copies_and_measures_slow_and_fast_sending(void **state) {
    (void)state;
    for (int wpm = 8; wpm <= 48; wpm += 10) {
        LessonReport report = practise(TEXT, fist_timing_perfect(wpm), 1);
        assert_string_equal(report.text, TEXT);
        assert_string_equal(report.draft, "");
        assert_float_equal(report.rhythm.wpm, wpm, 0.01);
        assert_float_equal(report.rhythm.dah, 3, 0.01);
        assert_float_equal(report.rhythm.element_gap, 1, 0.01);
        assert_float_equal(report.rhythm.letter_gap, 3, 0.01);
        assert_float_equal(report.rhythm.word_gap, 7, 0.01);
    }
}

static void measures_an_uneven_hand(void **state) {
    (void)state;
    FistTiming fist = {.wpm = 15, .dah = 3.8, .letter_gap = 4, .word_gap = 10};
    fist.dit_scatter = fist.dah_scatter = fist.gap_scatter = 0.08;
    LessonReport report = practise(TEXT, fist, 1);
    assert_string_equal(report.text, TEXT);
    assert_float_equal(report.rhythm.wpm, 15, 1);
    assert_float_equal(report.rhythm.dah, 3.8, 0.3);
    assert_float_equal(report.rhythm.letter_gap, 4, 0.4);
    assert_float_equal(report.rhythm.word_gap, 10, 1.2);
}

static void leaves_out_what_it_has_not_seen(void **state) {
    (void)state;
    RhythmReport dits = practise("5", fist_timing_perfect(20), 1).rhythm;
    assert_float_equal(dits.wpm, 20, 0.01);
    assert_true(dits.dah == 0 && dits.letter_gap == 0 && dits.word_gap == 0);
    assert_float_equal(practise("0", fist_timing_perfect(20), 1).rhythm.wpm, 20, 0.01);
    assert_false(practise("E", fist_timing_perfect(20), 1).rhythm_changed);
}

static void a_long_pause_is_one_space(void **state) {
    (void)state;
    assert_string_equal(practise("PARIS", fist_timing_perfect(20), 2).text, "PARIS PARIS");
}

static void a_lone_letter_is_copied(void **state) {
    (void)state;
    assert_string_equal(practise("K", fist_timing_perfect(15), 1).text, "K");
    assert_string_equal(practise("E", fist_timing_perfect(20), 1).text, "E");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copies_and_measures_slow_and_fast_sending),
        cmocka_unit_test(measures_an_uneven_hand),
        cmocka_unit_test(leaves_out_what_it_has_not_seen),
        cmocka_unit_test(a_long_pause_is_one_space),
        cmocka_unit_test(a_lone_letter_is_copied),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
