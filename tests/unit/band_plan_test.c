#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <string.h>

#include "common/memory.h"
#include "server/skimmer/band_plan.h"

static bool skips(const BandPlan *plan, double freq_khz) {
    bool skipped = false;
    for (size_t i = 0; i < plan->count; i++) {
        skipped |=
            freq_khz * 1e3 >= plan->skipped[i].low_hz && freq_khz * 1e3 <= plan->skipped[i].high_hz;
    }
    return skipped;
}

static void lines_change_the_built_in_plan_in_order(void **state) {
    (void)state;
    BandPlan plan = {0};
    band_plan_skip_data_segments(&plan);
    assert_true(skips(&plan, 7048) && !skips(&plan, 7045));
    const char *text = "# 40 m\n\n  SKIP 7.04 MHz - 7060k ; data\ndecode\t7047k-7051k";
    assert_true(band_plan_apply(&plan, text, &(Problem){0}));
    assert_true(skips(&plan, 7045) && skips(&plan, 7055) && skips(&plan, 14075));
    assert_false(skips(&plan, 7048) || skips(&plan, 7030) || skips(&plan, 7065));
}

static void a_wrong_line_is_named_with_its_fix(void **state) {
    (void)state;
    const char *cases[][2] = {
        {"\nignore 7040k-7060k", "line 2: write 'skip"},
        {"skip", "line 1: write"},
        {"skip 7040k", "line 1: write"},
        {"skip 7040-7060k", "give both ends a unit"},
        {"skip 7060k-7040k", "lower frequency first"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Problem problem;
        assert_false(band_plan_apply(&(BandPlan){0}, cases[i][0], &problem));
        assert_non_null(strstr(problem.text, cases[i][1]));
    }
}

static void the_limit_on_ranges_holds_for_splits_too(void **state) {
    (void)state;
    BandPlan plan = {0};
    Problem problem;
    for (int i = 0; i < BAND_PLAN_MAX_RANGES; i++) {
        assert_true(band_plan_apply(&plan, "skip 7M-8M", &problem));
    }
    assert_false(band_plan_apply(&plan, "skip 7M-8M", &problem));
    assert_false(band_plan_apply(&plan, "decode 7.1M-7.2M", &problem));
    assert_non_null(strstr(problem.text, "over 256 ranges"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_change_the_built_in_plan_in_order),
        cmocka_unit_test(a_wrong_line_is_named_with_its_fix),
        cmocka_unit_test(the_limit_on_ranges_holds_for_splits_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
