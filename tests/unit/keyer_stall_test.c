// The server and its keyer process agree on when the server has stood still.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <string.h>

#include "server/keyer/transmitter.h"
#include "server/system/clock.h"

static const Holder LOGGER = {.owner = &LOGGER, .name = "logger"};

static void ignore(const char *format, ...) {
    (void)format;
}

static bool has_lifted(const Keyer *keyer) {
    double silence_s = keyer_silence_s(keyer);
    return silence_s > 0 && isfinite(silence_s);
}

// Input can be the last thing handled before a freeze, and the first thing after it.
static void input_does_not_hide_missed_heartbeats(void **state) {
    (void)state;
    KeyerSettings settings = KEYER_DEFAULTS;
    settings.output = "log:/dev/null";
    settings.log = "off";
    Problem problem;
    Keyer *keyer = keyer_create(&settings, &problem);
    assert_non_null(keyer);
    uv_loop_t loop;
    assert_int_equal(uv_loop_init(&loop), 0);
    Transmitter *transmitter = transmitter_create(&loop, keyer, NULL, ignore, &problem);
    assert_non_null(transmitter);
    do {
        (void)uv_run(&loop, UV_RUN_ONCE);
    } while (!transmitter_take(transmitter, &LOGGER, &problem) ||
             !transmitter_tune(transmitter, settings.max_key_down_s, &problem));

    while (transmitter_hear(transmitter, &LOGGER) && !has_lifted(keyer)) {
        clock_sleep(0.001);
    }
    assert_false(transmitter_hear(transmitter, &LOGGER));
    // However slowly the loop gets to what has piled up, it is still refused.
    clock_sleep(settings.timeout_s / 2);
    assert_false(transmitter_take(transmitter, &LOGGER, &problem));
    assert_non_null(strstr(problem.text, "stale"));
    while (!transmitter_take(transmitter, &LOGGER, &problem)) {
        (void)uv_run(&loop, UV_RUN_ONCE);
    }

    transmitter_close(transmitter);
    (void)uv_run(&loop, UV_RUN_DEFAULT);
    transmitter_destroy(transmitter);
    assert_int_equal(uv_loop_close(&loop), 0);
    keyer_destroy(keyer);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(input_does_not_hide_missed_heartbeats)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
