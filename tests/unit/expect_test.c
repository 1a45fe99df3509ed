#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/expect/expect.h"
#include "server/expect/rules.h"

#define TEXT(number, hz, ...)                                                                      \
    { EVENT_TEXT, .channel = (number), .freq_hz = (hz), .text = __VA_ARGS__ }
#define SPOT(hz, ...)                                                                              \
    {                                                                                              \
        EVENT_SPOT, .t = 4, .channel = 1, .freq_hz = (hz), .spot = { __VA_ARGS__ }                 \
    }

enum {
    MAX_EVENTS = 5
};

typedef struct {
    const char *file;
    bool passes;
    const char *says;
    Event events[MAX_EVENTS]; // up to the first with channel 0
} Case;

static Expect *expect_of(const char *file) {
    Problem problem;
    Expect *expect = expect_create(file, &problem);
    if (!expect) {
        fail_msg("%s", problem.text);
    }
    return expect;
}

static void assert_verdict(Expect *expect, bool passes, const char *says) {
    char *report = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&report, &length);
    bool passed = expect_report(expect, out);
    expect_destroy(expect);
    assert_int_equal(fclose(out), 0);
    if (passed != passes || !strstr(report, says) || !strstr(report, passes ? "PASS" : "FAIL")) {
        fail_msg("wanted %s and '%s', but got:\n%s", passes ? "a pass" : "a miss", says, report);
    }
    free(report);
}

static void check(const Case *cases, size_t count) {
    for (const Case *each = cases; each < cases + count; each++) {
        Expect *expect = expect_of(each->file);
        for (size_t i = 0; i < MAX_EVENTS && each->events[i].channel; i++) {
            expect_add(expect, &each->events[i]);
        }
        assert_verdict(expect, each->passes, each->says);
    }
}

// clang-format off
static const Case SPOT_CASES[] = {
    {"SPOT k1ab  # a comment: with a colon", true, "1 of 1 found", {SPOT(700, "K1AB", "de")}},
    {"\nspot K1AB", false, "line 2: K1AB was not spotted", {SPOT(700, "K1ABC", "cq")}},
    {"spot K1AB freq=7.02M", true, "1 of 1", {SPOT(7020100, "K1AB", "cq")}},
    {"spot K1AB freq=7020k within=50", false, "spotted only as cq on 7020100 Hz, 4.0 s in",
     {SPOT(7020100, "K1AB", "cq")}},
    {"spot K1AB kind=cq,beacon", false, "only as de", {SPOT(700, "K1AB", "de")}},
    {"spot K1AB kind=cq", true, "1 of 1", {SPOT(700, "K1AB", "de"), SPOT(700, "K1AB", "cq")}},
    {"never K1AB", false, "K1AB must not be spotted", {SPOT(700, "K1AB", "de")}},
    {"never K1AB kind=cq", true, "", {SPOT(700, "K1AB", "de")}},
    {"spot K1AB\nspot G3XY\nmax-missed 50%", true, "G3XY was not", {SPOT(700, "K1AB", "cq")}},
    {"spot K1AB\nspot G3XY\nmax-missed 49%", false, "lets 0 be", {SPOT(700, "K1AB", "cq")}},
    {"allow K1AB\nmax-other-spots 0", true, "", {SPOT(700, "K1AB", "cq")}},
    {"allow K1AB freq=700\nmax-other-spots 0", false, "K1AB as cq on -700 Hz",
     {SPOT(-700, "K1AB", "cq")}},
    {"max-other-spots 0 kind=cq", true, "", {SPOT(700, "K1AB", "de")}},
    {"max-other-spots 1", true, "", {SPOT(700, "K1AB", "cq"), SPOT(710, "K1AB", "cq")}},
    {"max-other-spots 1", false, "2 other spots", {SPOT(700, "K1AB", "cq"), SPOT(700, "G3XY", "cq")}},
};

static const Case COPY_CASES[] = {
    {"copy: cq  de\n  k1ab ü", true, "0 of 12 letters", {TEXT(1, 700, "CQ DE K"), TEXT(1, 700, "1AB Ü")}},
    {"copy: CQ DE K1AB", false,
     "    expected  CQ DE K1AB_\n    copied    CQ _E K2ABE\n                 ^   ^  ^\n",
     {TEXT(1, 700, "CQ E K2ABE")}},
    {"copy errors=1: MÜNCHEN", true, "1 of 7", {TEXT(1, 700, "MUNCHEN")}},
    {"copy errors=20%: CQ DE K1AB", true, "(20.0 %)", {TEXT(1, 700, "CQ DE K1")}},
    {"copy errors=20%: CQ DE K1AB", false, "3 of 10 letters wrong", {TEXT(1, 700, "CQ DE K")}},
    {"copy freq=700: CQ DE\ncopy freq=900: TU 73\nmax-errors 20%", true, "2 of 10",
     {TEXT(1, 700, "CQ DE"), TEXT(2, 900, "TU 55")}},
    {"copy freq=700: CQ DE\ncopy freq=900: TU 73\nmax-errors 1", false,
     "line 3: the copies have 2 of 10 letters wrong, and at most 1 allowed\n  line 2: 2 of 5\n",
     {TEXT(1, 700, "CQ DE"), TEXT(2, 900, "TU 55")}},
    {"copy freq=700 errors=0: CQ DE\ncopy freq=900: TU 73\nmax-errors 20%", false, "2 of 5",
     {TEXT(1, 700, "CQ DE"), TEXT(2, 900, "TU 55")}},
    {"copy: CQ", false, "2 of 2", {{EVENT_DRAFT, .channel = 1, .text = "CQ"}}},
    {"copy freq=700: CQ\ncopy freq=750: TU", true, "", {TEXT(1, 724, "CQ"), TEXT(2, 726, "TU")}},
    {"copy freq=700: CQ\nignore freq=750", true, "", {TEXT(1, 700, "CQ"), TEXT(2, 750, "TU")}},
    {"copy freq=700:", false, "1 of 0", {TEXT(1, 700, "E")}},
    {"copy: CQ TU", true, "", {TEXT(1, 700, "CQ"), TEXT(2, 700, "TU")}},
    {"copy freq=700: CQ\nmax-other-text 2", false, "on 1400 Hz, 0.0 s in: E ET",
     {TEXT(1, 700, "CQ"), TEXT(2, 1400, "E ET")}},
    {"ignore freq=1k within=500\nmax-other-text 0", true, "", {TEXT(2, 1400, "E ET")}},
};

static const Case PASSAGE_CASES[] = {
    {"text: NAME JOE", true, "1 of 1", {TEXT(1, 700, "MY NAME"), TEXT(2, 900, "5NN"), TEXT(1, 700, " JOE K")}},
    {"text: NAME JOE", false, "0 of 1", {TEXT(1, 700, "NAME"), TEXT(2, 900, " JOE")}},
    {"text: NAME JOE", true, "", {TEXT(1, 700, "NAME JOE"), {EVENT_CLOSED, .channel = 1}}},
    {"text: NAME JOE", false, "copied    NAME JME\n", {TEXT(1, 700, "MY NAME JME K")}},
    {"text errors=1: NAME JOE", true, "", {TEXT(1, 700, "MY NAME JME K")}},
    {"text freq=700: NAME JOE", true, "", {TEXT(1, 700, "NAME"), TEXT(2, 710, "JOE")}},
    {"text freq=700: NAME JOE", false, "8 of 8", {TEXT(1, 900, "NAME JOE")}},
};

static const char *const MISTAKES[][2] = {
    {"# only a comment\nallow K1AB", "nothing is expected"},
    {"\n\nspots K1AB", "line 3: unknown word 'spots'"},
    {"spot", "line 1: the call is missing; write it like 'spot DL1ABC"},
    {"spot freq=700", "line 1: cannot read the call 'freq=700'"},
    {"spot K1ABCDEFGHIJKLMNOPQRSTUVWXYZ", "line 1: cannot read the call"},
    {"spot K1AB G3XY", "line 1: unexpected 'G3XY'"},
    {"spot K1AB freq=high", "line 1: cannot read the frequency 'high'"},
    {"spot K1AB within=50", "line 1: freq= is missing"},
    {"spot K1AB freq=700 within=0", "line 1: within= takes"},
    {"spot K1AB kind=dx", "line 1: a kind is cq, beacon or de, not 'dx'"},
    {"spot K1AB: CQ", "line 1: unexpected ':'"},
    {"copy CQ DE K1AB", "line 1: the ':' before the text is missing"},
    {"copy errors=101%: CQ", "line 1: errors= takes"},
    {"copy errors=-1: CQ", "line 1: errors= takes"},
    {"text:", "line 1: the text is missing"},
    {"max-other-text 5%", "line 1: cannot read the limit '5%'"},
    {"max-missed 1\nmax-missed 2", "line 2: max-missed is on line 1 already"},
};
// clang-format on

static void spots_are_held_against_the_calls(void **state) {
    (void)state;
    check(SPOT_CASES, COUNT_OF(SPOT_CASES));
}

static void all_text_is_held_against_a_copy(void **state) {
    (void)state;
    check(COPY_CASES, COUNT_OF(COPY_CASES));
}

static void a_passage_is_looked_for_within_the_text(void **state) {
    (void)state;
    check(PASSAGE_CASES, COUNT_OF(PASSAGE_CASES));
}

static void a_passage_is_found_wherever_a_long_text_is_cut(void **state) {
    (void)state;
    static const char PASSAGE[] = "NAME JOE";
    for (size_t before = 0; before < 100; before++) {
        Expect *expect = expect_of("text: NAME JOE\ntext freq=700: NAME JOE");
        for (size_t i = 0; i < 200; i++) {
            Event event = TEXT(1, 700, "5");
            if (i >= before && i - before < strlen(PASSAGE)) {
                event.text[0] = PASSAGE[i - before];
            }
            expect_add(expect, &event);
        }
        assert_verdict(expect, true, "2 of 2 found");
    }
}

static void text_beyond_what_is_kept_still_counts(void **state) {
    (void)state;
    Expect *expect = expect_of("copy: EE");
    for (int i = 0; i < 5000; i++) {
        expect_add(expect, &(Event)TEXT(1, 700, "E"));
    }
    assert_verdict(expect, false, "4998 of 2 letters wrong");
}

static void assert_refused(const char *file, const char *start) {
    Problem problem;
    assert_null(expect_create(file, &problem));
    if (strncmp(problem.text, start, strlen(start)) != 0 || strchr(problem.text, '\n')) {
        fail_msg("wanted '%s', but got '%s'", start, problem.text);
    }
}

static void a_mistake_is_named_with_its_line(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(MISTAKES); i++) {
        assert_refused(MISTAKES[i][0], MISTAKES[i][1]);
    }
}

static void limits_are_stated(void **state) {
    (void)state;
    static const char LINE[] = "spot K1AB\n";
    char *file = allocate(RULES_MAX + 1, sizeof LINE);
    memset(stpcpy(file, "text: "), 'E', RULE_MAX_PASSAGE_LETTERS + 1);
    assert_refused(file, "line 1: the text has over 1000 letters");
    char *end = file;
    for (int i = 0; i <= RULES_MAX; i++) {
        end = stpcpy(end, LINE);
    }
    assert_refused(file, "line 100001: over 100000 expectations");
    free(file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spots_are_held_against_the_calls),
        cmocka_unit_test(all_text_is_held_against_a_copy),
        cmocka_unit_test(a_passage_is_looked_for_within_the_text),
        cmocka_unit_test(a_passage_is_found_wherever_a_long_text_is_cut),
        cmocka_unit_test(text_beyond_what_is_kept_still_counts),
        cmocka_unit_test(a_mistake_is_named_with_its_line),
        cmocka_unit_test(limits_are_stated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
