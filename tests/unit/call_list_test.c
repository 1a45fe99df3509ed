#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "decoder/spotter/call_list.h"

static void a_list_takes_any_layout_and_case(void **state) {
    (void)state;
    const char *text = "\xEF\xBB\xBF# W1NOT\r\nk1abc, DL1XY/P\tK1ABC\r\nVER20230502\nG4XY#W2NOT";
    CallList *list = call_list_parse(text, &(Problem){0});
    assert_int_equal(call_list_count(list), 3);
    assert_true(call_list_has(list, "K1ABC"));
    assert_true(call_list_has(list, "DL1XY/P"));
    assert_true(call_list_has(list, "G4XY"));
    assert_false(call_list_has(list, "K1AB"));
    assert_true(call_list_covers(list, "EA8/K1ABC/P"));
    assert_false(call_list_covers(list, "DL1XY"));
    assert_false(call_list_has(list, "A CALL THAT IS FAR TOO LONG"));
    call_list_destroy(list);
}

static void a_long_list_keeps_every_call_once(void **state) {
    (void)state;
    enum {
        CALLS = 5000
    };
    char *text = allocate(CALLS, sizeof("K5000A "));
    for (int i = 0, used = 0; i < CALLS; i++) {
        used += sprintf(text + used, "K%dA ", i);
    }
    CallList *list = call_list_parse(text, &(Problem){0});
    size_t cursor = 0;
    long sum = 0;
    for (const char *call; (call = call_list_next(list, &cursor));) {
        assert_true(call_list_has(list, call));
        sum += strtol(call + 1, NULL, 10) + 1;
    }
    assert_int_equal(sum, CALLS * (CALLS + 1) / 2);
    call_list_destroy(list);
    free(text);
}

static void no_list_is_an_empty_list(void **state) {
    (void)state;
    CallList *empty = call_list_parse("", &(Problem){0});
    assert_non_null(empty);
    const CallList *lists[] = {NULL, empty};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        assert_int_equal(call_list_count(lists[i]), 0);
        assert_false(call_list_has(lists[i], "K1ABC"));
        assert_null(call_list_next(lists[i], &(size_t){0}));
    }
    call_list_destroy(empty);
}

static void a_word_that_is_no_call_is_refused_with_its_line(void **state) {
    (void)state;
    const char *texts[] = {"K1ABC\n\nDL1*", "#\n#\nK1ABCDEFGHIJKLMN"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        Problem problem;
        assert_null(call_list_parse(texts[i], &problem));
        assert_non_null(strstr(problem.text, "line 3: not a callsign"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_list_takes_any_layout_and_case),
        cmocka_unit_test(a_long_list_keeps_every_call_once),
        cmocka_unit_test(no_list_is_an_empty_list),
        cmocka_unit_test(a_word_that_is_no_call_is_refused_with_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
