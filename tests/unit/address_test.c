#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "common/memory.h"
#include "server/network/address.h"

static void addresses_survive_parsing_and_formatting(void **state) {
    (void)state;
    const char *valid[] = {"127.0.0.1:8073", "localhost:0", "[::1]:65535"};
    Address address;
    for (size_t i = 0; i < COUNT_OF(valid); i++) {
        char text[ADDRESS_TEXT_BYTES];
        assert_true(address_parse(valid[i], &address));
        address_format(&address, text);
        assert_string_equal(text, valid[i]);
    }
    assert_string_equal(address.host, "::1");
}

static void a_missing_or_wrong_part_is_refused(void **state) {
    (void)state;
    const char *wrong[] = {"8073",       ":8073",    "host:",  "host:-1",
                           "host:65536", "host:80x", "::1:80", "[]:80"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_false(address_parse(wrong[i], &(Address){0}));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(addresses_survive_parsing_and_formatting),
        cmocka_unit_test(a_missing_or_wrong_part_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
