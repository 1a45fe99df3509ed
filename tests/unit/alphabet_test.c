#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdio.h>
#include <string.h>

#include "common/memory.h"
#include "decoder/alphabet.h"

static const char *code_to_send(const Alphabet *alphabet, const char *text, size_t bytes) {
    size_t length = 0;
    const Symbol *symbol = alphabet_match(alphabet, text, &length);
    assert_int_equal(length, bytes);
    return symbol ? symbol->code : "none";
}

static const Symbol *received(const Alphabet *alphabet, const char *code) {
    static const Symbol NONE = {"none", "", 0};
    const Symbol *found = &NONE;
    size_t count = 0;
    const Symbol *symbols = alphabet_symbols(alphabet, &count);
    for (size_t i = 0; i < count; i++) {
        if (strcmp(symbols[i].code, code) == 0) {
            assert_ptr_equal(found, &NONE);
            found = &symbols[i];
        }
    }
    return found;
}

static void letters_fill_the_morse_tree_in_its_usual_order(void **state) {
    (void)state;
    const char *order[] = {"E", "T", "I", "A", "N", "M", "S", "U", "R", "W",
                           "D", "K", "G", "O", "H", "V", "F", "Ü", "L", "Ä",
                           "P", "J", "B", "X", "C", "Y", "Z", "Q", "Ö", "CH"};
    Alphabet *alphabet = alphabet_create();
    for (unsigned node = 2; node < 2 + COUNT_OF(order); node++) {
        char code[5] = {0};
        int count = 31 - __builtin_clz(node);
        for (int i = 0; i < count; i++) {
            code[i] = ".-"[node >> (count - 1 - i) & 1U];
        }
        assert_string_equal(received(alphabet, code)->text, order[node - 2]);
    }
    alphabet_destroy(alphabet);
}

static void figures_count_their_dits_then_their_dahs(void **state) {
    (void)state;
    Alphabet *alphabet = alphabet_create();
    for (int figure = 0; figure < 10; figure++) {
        char code[6] = {0};
        memcpy(code, &"-----.....-----"[10 - figure], 5);
        assert_int_equal(received(alphabet, code)->text[0], '0' + figure);
    }
    alphabet_destroy(alphabet);
}

static void a_shared_code_is_sent_by_either_name_and_received_by_one(void **state) {
    (void)state;
    Alphabet *alphabet = alphabet_create();
    assert_string_equal(code_to_send(alphabet, "<bt>", 4), "-...-");
    assert_string_equal(received(alphabet, "-...-")->text, "=");
    assert_string_equal(code_to_send(alphabet, "+", 1), ".-.-.");
    assert_string_equal(received(alphabet, ".-.-.")->text, "<AR>");
    assert_true(received(alphabet, "........")->weight < received(alphabet, "....")->weight / 10);
    alphabet_destroy(alphabet);
}

static void text_is_matched_one_symbol_at_a_time_in_either_case(void **state) {
    (void)state;
    Alphabet *alphabet = alphabet_create();
    assert_string_equal(code_to_send(alphabet, "chat", 1), "-.-.");
    assert_string_equal(code_to_send(alphabet, "<ch>at", 4), "----");
    assert_string_equal(code_to_send(alphabet, "über", 2), "..--");
    const char *unknown[] = {"", " ", "%", "<XX>", "<SK", "<>", "\xC3", "\xFF"};
    for (size_t i = 0; i < COUNT_OF(unknown); i++) {
        assert_string_equal(code_to_send(alphabet, unknown[i], 0), "none");
    }
    alphabet_destroy(alphabet);
}

static void a_table_adds_and_replaces_symbols(void **state) {
    (void)state;
    Alphabet *alphabet = alphabet_create();
    const char *table = "\xEF\xBB\xBF# Russian\r\n\r\nж ...- 0.5 # zhe\r\n! --..--\n<CL> -.-..-..";
    assert_true(alphabet_extend(alphabet, table, &(Problem){0}));
    assert_string_equal(received(alphabet, "...-")->text, "Ж");
    assert_float_equal(received(alphabet, "...-")->weight, 0.5, 0);
    assert_string_equal(code_to_send(alphabet, "V", 1), "...-");
    assert_string_equal(code_to_send(alphabet, "!", 1), "--..--");
    assert_string_equal(received(alphabet, "-.-.--")->text, "none");
    assert_string_equal(received(alphabet, "-.-..-..")->text, "<CL>");
    alphabet_destroy(alphabet);
}

static void a_bad_line_is_named_and_changes_nothing(void **state) {
    (void)state;
    const char *cases[][2] = {
        {"X", "no valid code"},
        {"X .-x", "no valid code"},
        {"X ..........", "1 to 9"},
        {"X .- heavy", "not a weight"},
        {"X .- 0", "not a weight"},
        {"X .- nan", "not a weight"},
        {"X .- 1 2", "not a weight"},
        {"\xC4 .-.-", "UTF-8"},
        {"ABCDEFGHIJKLMNOP .", "too long"},
    };
    Alphabet *alphabet = alphabet_create();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char table[64];
        Problem problem;
        snprintf(table, sizeof(table), "Ж ...-\n%s\n", cases[i][0]);
        assert_false(alphabet_extend(alphabet, table, &problem));
        assert_non_null(strstr(problem.text, "line 2"));
        assert_non_null(strstr(problem.text, cases[i][1]));
        assert_string_equal(received(alphabet, "...-")->text, "V");
    }
    alphabet_destroy(alphabet);
}

static void a_full_alphabet_says_so(void **state) {
    (void)state;
    Alphabet *alphabet = alphabet_create();
    Problem problem = {0};
    for (unsigned i = 0; i < ALPHABET_MAX_SYMBOLS && !problem.text[0]; i++) {
        char line[32];
        int length = snprintf(line, sizeof(line), "<%u> .........", i);
        for (int bit = 0; bit < 8; bit++) {
            line[length - 1 - bit] = ".-"[i >> bit & 1U];
        }
        alphabet_extend(alphabet, line, &problem);
    }
    size_t count = 0;
    alphabet_symbols(alphabet, &count);
    assert_int_equal(count, ALPHABET_MAX_SYMBOLS);
    assert_non_null(strstr(problem.text, "full"));
    alphabet_destroy(alphabet);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(letters_fill_the_morse_tree_in_its_usual_order),
        cmocka_unit_test(figures_count_their_dits_then_their_dahs),
        cmocka_unit_test(a_shared_code_is_sent_by_either_name_and_received_by_one),
        cmocka_unit_test(text_is_matched_one_symbol_at_a_time_in_either_case),
        cmocka_unit_test(a_table_adds_and_replaces_symbols),
        cmocka_unit_test(a_bad_line_is_named_and_changes_nothing),
        cmocka_unit_test(a_full_alphabet_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
