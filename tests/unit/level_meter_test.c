#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <math.h>

#include "server/skimmer/level_meter.h"

enum {
    RATE_HZ = 8000,
    BLOCK = 300, // does not divide a second
};

// A tone on top of `offset`, cut off at `limit`.
static void play(LevelMeter *meter, int seconds, float level, float offset, float limit) {
    float complex block[BLOCK];
    for (int start = 0; start < seconds * RATE_HZ; start += BLOCK) {
        for (int i = 0; i < BLOCK; i++) {
            block[i] =
                fmaxf(fminf(offset + level * sinf(0.37f * (float)(start + i)), limit), -limit);
        }
        level_meter_execute(meter, block, BLOCK);
    }
}

static void constant_samples_are_no_signal_until_they_move(void **state) {
    (void)state;
    LevelMeter meter = {.rate_hz = RATE_HZ};
    play(&meter, 3, 0, 0.25f, 1);
    assert_true(meter.no_signal);
    play(&meter, 1, 1e-9f, 0, 1);
    assert_false(meter.no_signal);
}

static void clipping_is_reported_through_a_pause_and_then_ends(void **state) {
    (void)state;
    LevelMeter meter = {.rate_hz = RATE_HZ};
    play(&meter, 2, 0.95f, 0, 1);
    assert_false(meter.clipping);
    play(&meter, 2, 1.2f, 0, 127.0f / 128);
    play(&meter, 5, 0.1f, 0, 1);
    assert_true(meter.clipping);
    play(&meter, 7, 0.1f, 0, 1);
    assert_false(meter.clipping);
}

static void floats_on_another_scale_are_not_clipping(void **state) {
    (void)state;
    LevelMeter meter = {.rate_hz = RATE_HZ};
    play(&meter, 2, 3, 0, 32767);
    assert_false(meter.clipping);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(constant_samples_are_no_signal_until_they_move),
        cmocka_unit_test(clipping_is_reported_through_a_pause_and_then_ends),
        cmocka_unit_test(floats_on_another_scale_are_not_clipping),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
