#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "server/skimmer/shedder.h"

static const double BLOCK_S = 0.02;

// Returns how far decoding trails a band of `signals`, of which the machine can decode `capacity`.
static double run(Shedder *shedder, int seconds, int signals, double capacity) {
    double late_s = 0;
    for (int block = 0; block < seconds / BLOCK_S; block++) {
        int channels = shedder->limit > 0 && shedder->limit < signals ? shedder->limit : signals;
        double busy_s = BLOCK_S * channels / capacity;
        shedder_execute(shedder, busy_s, BLOCK_S, channels);
        late_s = late_s + busy_s > BLOCK_S ? late_s + busy_s - BLOCK_S : 0;
    }
    return late_s;
}

static void a_load_that_fits_is_left_alone(void **state) {
    (void)state;
    Shedder shedder = {.max_load = 0.9};
    run(&shedder, 600, 850, 1000);
    assert_int_equal(shedder.limit, 0);
    assert_float_equal(shedder.load, 0.85, 1e-3);
}

static void a_pause_of_the_process_sheds_nothing(void **state) {
    (void)state;
    Shedder shedder = {.max_load = 0.9};
    shedder_execute(&shedder, 3600, BLOCK_S, 500);
    for (int second = 0; second < 10; second++) {
        run(&shedder, 1, 500, 1000);
        assert_int_equal(shedder.limit, 0);
    }
}

static void overload_is_shed_until_decoding_has_caught_up(void **state) {
    (void)state;
    Shedder shedder = {.max_load = 0.9};
    assert_true(run(&shedder, 60, 700, 200) == 0);
    assert_in_range(shedder.limit, 100, 180);
}

static void the_limit_is_lifted_when_the_overload_is_over(void **state) {
    (void)state;
    Shedder shedder = {.max_load = 0.9};
    run(&shedder, 20, 700, 200);
    assert_int_not_equal(shedder.limit, 0);
    run(&shedder, 90, 700, 2000);
    assert_int_equal(shedder.limit, 0);
}

static void a_few_channels_are_always_kept(void **state) {
    (void)state;
    Shedder shedder = {.max_load = 0.9};
    run(&shedder, 60, 700, 1);
    assert_int_equal(shedder.limit, SHEDDER_MIN_CHANNELS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_load_that_fits_is_left_alone),
        cmocka_unit_test(a_pause_of_the_process_sheds_nothing),
        cmocka_unit_test(overload_is_shed_until_decoding_has_caught_up),
        cmocka_unit_test(the_limit_is_lifted_when_the_overload_is_over),
        cmocka_unit_test(a_few_channels_are_always_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
