// Who may key, from where, and on which frequencies.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "common/memory.h"
#include "server/keyer/operators/token.h"
#include "server/keyer/rig/ranges.h"
#include "server/network/access.h"

static void only_tls_and_loopback_are_confidential(void **state) {
    (void)state;
    assert_true(access_is_confidential(true, "192.0.2.7", "shack", "https://shack"));
    assert_true(access_is_confidential(false, "::1", "[::1]:8073", "http://[::1]:8073"));
    assert_true(access_is_confidential(false, "::ffff:127.0.0.1", "localhost", "http://localhost"));
    assert_false(access_is_confidential(false, "192.0.2.7", "localhost", "http://localhost"));
    assert_false(access_is_confidential(false, "192.0.2.7", "shack", "https://shack"));
    assert_false(access_is_confidential(false, "", "localhost", "http://localhost"));
}

static void guesses_are_counted_by_address_and_forgiven(void **state) {
    (void)state;
    const KeyerSettings settings = {.token = "0123456789abcdefghij"};
    Token token;
    Problem problem;
    assert_true(token_load(&token, &settings, NULL, &problem));
    for (int i = 0; i < TOKEN_FREE_GUESSES; i++) {
        assert_true(token_admits(&token, settings.token, "192.0.2.7", 1, &problem));
        assert_false(token_admits(&token, "0123456789abcdefghi", "192.0.2.7", 1, &problem));
    }
    assert_false(token_admits(&token, settings.token, "192.0.2.7", 1, &problem));
    assert_true(token_admits(&token, settings.token, "192.0.2.8", 1, &problem));
    assert_true(
        token_admits(&token, settings.token, "192.0.2.7", 1 + TOKEN_GUESS_INTERVAL_MS, &problem));
    assert_false(token_check_strength("abababababababababababab", &problem));
}

static void a_doubtful_range_is_refused(void **state) {
    (void)state;
    Ranges ranges;
    Problem problem;
    const char *wrong[] = {"", "7M", "7000-7040k", "7.04M-7M", "7M-7.04M,", "7M-8M-9M", "low-high"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_false(ranges_parse(wrong[i], &ranges, &problem));
    }
    assert_true(ranges_parse("7M-7040k", &ranges, &problem));
    assert_true(ranges_contain(&ranges, 7040000));
    assert_false(ranges_contain(&ranges, 7040001));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_tls_and_loopback_are_confidential),
        cmocka_unit_test(guesses_are_counted_by_address_and_forgiven),
        cmocka_unit_test(a_doubtful_range_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
