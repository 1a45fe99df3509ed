// The keyer's deadlines, on a simulated clock.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <math.h>

#include "server/keyer/operators/jitter.h"
#include "server/keyer/process/schedule.h"
#include "server/synth/random.h"

enum {
    MAX_EDGES = 4096
};

typedef struct {
    Driver driver;
    KeyerSettings settings;
    Lines lines;
    Schedule *schedule;
    double now_s;
    double lateness_s; // of every wake-up
    bool on[LINE_COUNT];
    int count[LINE_COUNT];
    double edges_s[LINE_COUNT][MAX_EDGES];
    int trips;
    StopReason reason;
} Bench;

static bool record(Driver *driver, Line line, bool on, double at_s, Problem *problem) {
    (void)at_s;
    (void)problem;
    Bench *bench = (Bench *)driver;
    if (bench->on[line] != on) {
        bench->on[line] = on;
        bench->edges_s[line][bench->count[line]++] = bench->now_s;
    }
    assert_true(bench->on[LINE_PTT] || !bench->on[LINE_KEY]);
    return true;
}

static void take_report(const KeyerReport *report, void *context) {
    Bench *bench = context;
    if (report->kind == REPORT_TRIPPED) {
        bench->trips++;
        bench->reason = report->reason;
    }
}

static int set_up(void **state) {
    Bench *bench = *state = test_calloc(1, sizeof(Bench));
    bench->driver.set = record;
    bench->settings = KEYER_DEFAULTS;
    bench->lines.output = &bench->driver;
    bench->schedule = schedule_create(&bench->settings, &bench->lines, take_report, bench);
    return 0;
}

static int tear_down(void **state) {
    schedule_destroy(((Bench *)*state)->schedule);
    test_free(*state);
    return 0;
}

static void run_until(Bench *bench, double until_s) {
    while (schedule_due_s(bench->schedule) + bench->lateness_s <= until_s) {
        bench->now_s = fmax(bench->now_s, schedule_due_s(bench->schedule) + bench->lateness_s);
        assert_true(schedule_run(bench->schedule, bench->now_s, &(Problem){0}));
    }
    bench->now_s = until_s;
}

static void give(Bench *bench, Order order) {
    schedule_take(bench->schedule, &order, bench->now_s);
}

static void assert_near(double value, double expected, double tolerance) {
    if (!(fabs(value - expected) <= tolerance)) {
        fail_msg("%.6f is not %.6f", value, expected);
    }
}

static void ptt_leads_and_trails(void **state) {
    Bench *bench = *state;
    give(bench, (Order){.kind = ORDER_TUNE, .seconds = bench->settings.max_key_down_s});
    run_until(bench, 60);
    const double *key_s = bench->edges_s[LINE_KEY];
    const double *ptt_s = bench->edges_s[LINE_PTT];
    assert_near(key_s[0] - ptt_s[0], 0.0315, 0.0015);
    assert_near(key_s[1] - key_s[0], 10, 1e-9);
    assert_near(ptt_s[1] - key_s[1], 0.2, 1e-9);
    assert_int_equal(bench->trips, 0);
}

static void lateness_does_not_add_up(void **state) {
    Bench *bench = *state;
    bench->lateness_s = 0.004;
    const Order dit = {.kind = ORDER_LETTER, .letter = {".", {.wpm = 40, .weight = 50}}};
    for (int i = 0; i < 1000; i++) {
        give(bench, dit);
        run_until(bench, 0.12 * i);
    }
    run_until(bench, 200);
    assert_int_equal(bench->count[LINE_KEY], 2000);
    assert_near(bench->edges_s[LINE_KEY][1998] - bench->edges_s[LINE_KEY][0], 999 * 0.12, 1e-6);
}

static void a_stuck_key_is_lifted_until_the_next_run(void **state) {
    Bench *bench = *state;
    give(bench, (Order){.kind = ORDER_EDGE, .on = true, .seconds = 1});
    run_until(bench, 60);
    assert_near(bench->edges_s[LINE_KEY][1], 11, 1e-3);
    assert_int_equal(bench->reason, STOP_KEY_DOWN_LIMIT);
    give(bench, (Order){.kind = ORDER_TUNE, .seconds = 1});
    give(bench, (Order){.kind = ORDER_STOP, .run = 1});
    give(bench, (Order){.kind = ORDER_TUNE, .seconds = 1});
    assert_true(schedule_is_idle(bench->schedule));
    give(bench, (Order){.kind = ORDER_TUNE, .seconds = 1, .run = 1});
    run_until(bench, 70);
    assert_int_equal(bench->count[LINE_KEY], 4);
}

static void tune_repeatedly(Bench *bench, double pause_s) {
    while (bench->now_s < 400 && bench->trips == 0) {
        give(bench, (Order){.kind = ORDER_TUNE, .seconds = 8});
        run_until(bench, bench->now_s + 8 + pause_s);
    }
}

static void short_pauses_do_not_end_a_transmission(void **state) {
    Bench *bench = *state;
    tune_repeatedly(bench, 1.5);
    assert_int_equal(bench->reason, STOP_TRANSMIT_LIMIT);
    assert_near(bench->edges_s[LINE_PTT][bench->count[LINE_PTT] - 1], 300, 1e-3);
}

static void a_rest_does(void **state) {
    tune_repeatedly(*state, 2.5);
    assert_int_equal(((Bench *)*state)->trips, 0);
}

// Sends 30 ms marks and gaps in order, each delayed by up to `jitter_s`. Returns how many of them
// after the first `skipped` come out more than 0.1 ms off.
static int count_distorted(Bench *bench, double jitter_s, int skipped) {
    JitterBuffer buffer = {.settings = &bench->settings};
    Random random = {1};
    const int edges = 1000;
    for (int i = 0; i < edges; i++) {
        double delay_s = i == 0 ? 0 : random_between(&random, 0, jitter_s);
        run_until(bench, fmax(bench->now_s, 0.03 * i + delay_s));
        Order order = {.kind = ORDER_EDGE, .on = i % 2 == 0};
        assert_true(jitter_place(&buffer, order.on, 5e6 + 0.03 * i, bench->now_s, &order.seconds));
        give(bench, order);
    }
    run_until(bench, 60);
    assert_int_equal(bench->count[LINE_KEY], edges);
    int distorted = 0;
    for (int i = skipped + 1; i < edges; i++) {
        distorted +=
            fabs(bench->edges_s[LINE_KEY][i] - bench->edges_s[LINE_KEY][i - 1] - 0.03) > 1e-4;
    }
    return distorted;
}

static void jitter_of_100_ms_changes_no_element(void **state) {
    assert_int_equal(count_distorted(*state, 0.1, 0), 0);
}

static void the_buffer_grows_to_more_jitter(void **state) {
    assert_int_equal(count_distorted(*state, 0.4, 100), 0);
}

static void the_buffer_shrinks_only_in_a_pause_and_refuses_stale_edges(void **state) {
    JitterBuffer buffer = {.settings = &((Bench *)*state)->settings};
    double at_s = 0;
    jitter_observe(&buffer, 0, 0);
    jitter_observe(&buffer, 0, 0.4);
    assert_true(jitter_place(&buffer, true, 1, 1, &at_s));
    double long_delay_s = at_s - 1;
    assert_true(long_delay_s > 0.4);
    for (int i = 0; i < JITTER_WINDOW; i++) {
        jitter_observe(&buffer, 1, 1);
    }
    assert_true(jitter_place(&buffer, false, 3, 3, &at_s));
    assert_true(jitter_place(&buffer, true, 3.5, 3.5, &at_s));
    assert_near(at_s - 3.5, long_delay_s, 1e-9);
    assert_true(jitter_place(&buffer, true, 5, 5, &at_s));
    assert_near(at_s - 5, 0.15 + 0.03, 1e-9);
    assert_false(jitter_place(&buffer, true, 7, 7.8, &at_s));
}

#define ON_BENCH(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_BENCH(ptt_leads_and_trails),
        ON_BENCH(lateness_does_not_add_up),
        ON_BENCH(a_stuck_key_is_lifted_until_the_next_run),
        ON_BENCH(short_pauses_do_not_end_a_transmission),
        ON_BENCH(a_rest_does),
        ON_BENCH(jitter_of_100_ms_changes_no_element),
        ON_BENCH(the_buffer_grows_to_more_jitter),
        ON_BENCH(the_buffer_shrinks_only_in_a_pause_and_refuses_stale_edges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
