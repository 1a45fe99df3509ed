#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "server/sources/sample_queue.h"

static const float complex SAMPLES[] = {1, 2, 3, 4, 5, 6};

static void assert_samples(SampleQueue *queue, int first, int last) {
    for (int value = first; value <= last; value++) {
        float complex sample = 0;
        bool lost = true;
        assert_int_equal(sample_queue_take(queue, &sample, 1, 0, &lost), 1);
        assert_true(!lost && sample == value);
    }
}

static void assert_gap(SampleQueue *queue, size_t count) {
    float complex samples[100];
    bool lost = false;
    assert_int_equal(sample_queue_take(queue, samples, 100, 0, &lost), count);
    assert_true(lost);
}

static void a_full_queue_takes_no_more_and_wraps_around(void **state) {
    (void)state;
    SampleQueue *queue = sample_queue_create(4);
    assert_int_equal(sample_queue_put(queue, SAMPLES, 3), 3);
    assert_samples(queue, 1, 1);
    assert_int_equal(sample_queue_put(queue, SAMPLES + 3, 3), 2);
    assert_samples(queue, 2, 5);
    assert_true(sample_queue_is_drained(queue));
    sample_queue_destroy(queue);
}

static void a_gap_goes_where_the_hold_began(void **state) {
    (void)state;
    SampleQueue *queue = sample_queue_create(8);
    sample_queue_put(queue, SAMPLES, 2);
    sample_queue_hold(queue);
    sample_queue_put(queue, SAMPLES + 2, 4);
    assert_samples(queue, 1, 2);
    assert_true(sample_queue_is_drained(queue));
    sample_queue_put_gap(queue, 130);
    assert_gap(queue, 100);
    assert_gap(queue, 30);
    assert_samples(queue, 3, 6);
    sample_queue_destroy(queue);
}

static void past_the_limit_on_gaps_no_time_is_lost(void **state) {
    (void)state;
    const size_t gaps = 2 * SAMPLE_QUEUE_MAX_GAPS;
    SampleQueue *queue = sample_queue_create(gaps);
    for (size_t i = 0; i < gaps; i++) {
        sample_queue_put(queue, SAMPLES, 1);
        sample_queue_put_gap(queue, 9);
    }
    size_t total = 0;
    while (!sample_queue_is_drained(queue)) {
        float complex samples[7];
        total += sample_queue_take(queue, samples, 7, 0, &(bool){false});
    }
    assert_int_equal(total, 10 * gaps);
    sample_queue_destroy(queue);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_queue_takes_no_more_and_wraps_around),
        cmocka_unit_test(a_gap_goes_where_the_hold_began),
        cmocka_unit_test(past_the_limit_on_gaps_no_time_is_lost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
