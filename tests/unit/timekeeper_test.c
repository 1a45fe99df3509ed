#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <math.h>

#include "server/radio/timekeeper.h"

enum {
    RATE_HZ = 100000,
    BLOCK = 1000,
    BLOCKS_A_SECOND = RATE_HZ / BLOCK,
    LOSS = 37123,
};

// A radio in simulated time. Its blocks arrive late by a fixed delay and some jitter.
typedef struct {
    Timekeeper keeper;
    double crystal;      // its rate over the nominal one
    double stamp_scale;  // 1 for true stamps, 0 for none
    uint64_t position;   // samples that it has made
    uint64_t lost;       // by the keeper's count
    double busy_until_s; // nothing is read before then
} Bench;

static Bench bench_start(double stamp_scale) {
    return (Bench){.keeper.rate_hz = RATE_HZ, .crystal = 1, .stamp_scale = stamp_scale};
}

static double made_s(const Bench *bench) {
    return 500 + (double)bench->position / RATE_HZ / bench->crystal;
}

static void run(Bench *bench, int blocks) {
    for (int i = 0; i < blocks; i++) {
        int64_t stamp_ns = llround(bench->stamp_scale * 1e9 * (double)bench->position / RATE_HZ);
        bench->position += BLOCK;
        double now_s = fmax(made_s(bench) + 0.05 + 0.004 * (i % 7), bench->busy_until_s);
        Arrival arrival = {BLOCK, now_s, bench->stamp_scale != 0, stamp_ns};
        bench->lost += timekeeper_arrive(&bench->keeper, &arrival);
    }
}

static void overflow(Bench *bench) {
    bench->position += LOSS;
    timekeeper_note_gap(&bench->keeper);
}

static void assert_lost(const Bench *bench, uint64_t samples) {
    assert_false(bench->keeper.measuring);
    assert_in_range(bench->lost, samples - RATE_HZ / 1000, samples + RATE_HZ / 1000);
}

static void true_stamps_give_the_exact_loss_at_once(void **state) {
    (void)state;
    Bench bench = bench_start(1);
    run(&bench, 10);
    overflow(&bench);
    run(&bench, 1);
    assert_int_equal(bench.lost, LOSS);
    assert_false(bench.keeper.measuring);
}

static void true_stamps_show_a_loss_that_was_not_reported(void **state) {
    (void)state;
    Bench bench = bench_start(1);
    run(&bench, 10);
    bench.position += 183;
    run(&bench, 1);
    assert_int_equal(bench.lost, 183);
}

static void stamps_in_the_wrong_unit_give_way_to_the_clock(void **state) {
    (void)state;
    Bench bench = bench_start(2);
    run(&bench, 50);
    overflow(&bench);
    run(&bench, 2 * BLOCKS_A_SECOND);
    assert_lost(&bench, LOSS);
}

static void a_backlog_in_the_driver_is_not_taken_for_loss(void **state) {
    (void)state;
    Bench bench = bench_start(0);
    run(&bench, 50);
    overflow(&bench);
    bench.busy_until_s = made_s(&bench) + 0.7;
    run(&bench, 2 * BLOCKS_A_SECOND);
    assert_lost(&bench, LOSS);
}

static void overflows_in_quick_succession_add_up(void **state) {
    (void)state;
    Bench bench = bench_start(0);
    run(&bench, 50);
    for (int i = 0; i < 20; i++) {
        overflow(&bench);
        run(&bench, 14);
    }
    run(&bench, 3 * BLOCKS_A_SECOND);
    assert_lost(&bench, 20 * LOSS);
}

static void a_day_of_crystal_drift_is_not_taken_for_loss(void **state) {
    (void)state;
    for (int ppm = -200; ppm <= 200; ppm += 400) {
        Bench bench = bench_start(0);
        bench.crystal = 1 + ppm * 1e-6;
        run(&bench, 24 * 3600 * BLOCKS_A_SECOND);
        assert_int_equal(bench.lost, 0);
        overflow(&bench);
        run(&bench, 2 * BLOCKS_A_SECOND);
        assert_lost(&bench, LOSS);
    }
}

static void an_outage_is_counted_while_it_lasts(void **state) {
    (void)state;
    Bench bench = bench_start(1);
    run(&bench, 50);
    bench.position += 60 * RATE_HZ;
    bench.lost += timekeeper_idle(&bench.keeper, made_s(&bench) + 0.05);
    assert_lost(&bench, 60 * RATE_HZ);
    overflow(&bench);
    run(&bench, 2 * BLOCKS_A_SECOND);
    assert_lost(&bench, 60 * RATE_HZ + LOSS);
}

static void nothing_is_lost_before_the_first_samples(void **state) {
    (void)state;
    Bench bench = bench_start(0);
    assert_int_equal(timekeeper_idle(&bench.keeper, 400), 0);
    overflow(&bench);
    run(&bench, 2 * BLOCKS_A_SECOND);
    assert_int_equal(bench.lost, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(true_stamps_give_the_exact_loss_at_once),
        cmocka_unit_test(true_stamps_show_a_loss_that_was_not_reported),
        cmocka_unit_test(stamps_in_the_wrong_unit_give_way_to_the_clock),
        cmocka_unit_test(a_backlog_in_the_driver_is_not_taken_for_loss),
        cmocka_unit_test(overflows_in_quick_succession_add_up),
        cmocka_unit_test(a_day_of_crystal_drift_is_not_taken_for_loss),
        cmocka_unit_test(an_outage_is_counted_while_it_lasts),
        cmocka_unit_test(nothing_is_lost_before_the_first_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
