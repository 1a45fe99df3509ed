#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "decoder/spotter/match.h"

// A space in the text is a gap long enough to hide a letter.
static Match *match_of(const char *text) {
    Spelling spelling;
    spelling_init(&spelling);
    Alphabet *alphabet = alphabet_create();
    Copy copy = {.gap_after_dits = UINT8_MAX};
    for (bool spaced = true; *text; spaced = *text++ == ' ') {
        Letter letter = {.symbol = alphabet_match(alphabet, text, &(size_t){0}),
                         .confidence = 0.9F,
                         .space_probability = spaced ? 0.95F : 0.02F,
                         .wpm = 24,
                         .snr_db = 8};
        if (letter.symbol) {
            copy.glyphs[copy.count++] = glyph_from_letter(&spelling, &letter, spaced ? 14 : 3);
        }
    }
    alphabet_destroy(alphabet);
    Match *match = allocate(1, sizeof(Match));
    match_prepare(match, &spelling, &copy);
    return match;
}

static void expect_edit(const Match *match, const char *call, int at, int removed,
                        const char *added, float result) {
    char edited[CALL_MAX_LENGTH + 1];
    snprintf(edited, sizeof(edited), "%.*s%.1s%s", at, call, added, call + at + removed);
    assert_float_equal(result / match_call(match, edited), 1, 1e-4);
}

static void every_edit_scores_as_the_edited_call_does(void **state) {
    (void)state;
    const char call[] = "DL1ABC";
    Match *match = match_of("E DL1 BNN T");
    MatchEdits edits;
    match_edits(match, call, &edits);
    for (int at = 0; at < (int)sizeof(call); at++) {
        for (int i = 0; i < CHARACTER_COUNT; i++) {
            expect_edit(match, call, at, 0, &CALL_CHARACTERS[i], edits.added[at][i]);
            if (call[at]) {
                expect_edit(match, call, at, 1, &CALL_CHARACTERS[i], edits.changed[at][i]);
            }
        }
        if (call[at]) {
            expect_edit(match, call, at, 1, "", edits.dropped[at]);
        }
    }
    free(match);
}

static void damage_that_morse_suffers_costs_less_than_other_damage(void **state) {
    (void)state;
    const char *cases[][3] = {
        {"DL1ABS", "DL1ABH", "DL1ABQ"},  // a lost dit
        {"DL1ABNN", "DL1ABC", "DL1ABJ"}, // a letter in two
        {"DL1 BC", "DL1ABC", "DL1BAC"},  // a letter lost where there is room for it
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Match *match = match_of(cases[i][0]);
        assert_true(match_call(match, cases[i][1]) > 10 * match_call(match, cases[i][2]));
        free(match);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_edit_scores_as_the_edited_call_does),
        cmocka_unit_test(damage_that_morse_suffers_costs_less_than_other_damage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
