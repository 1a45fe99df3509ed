// The parts of an HTTP request that Brass reads itself. Each line is NAME=VALUE.
#include <stdlib.h>
#include <string.h>

#include "proto/spot_query.h"
#include "server/network/access.h"
#include "server/network/address.h"
#include "server/network/websocket/requests.h"
#include "tests/fuzz/fuzz.h"

static void check_address(const char *text) {
    Address address;
    Address again;
    char formatted[ADDRESS_TEXT_BYTES];
    if (address_parse(text, &address)) {
        address_format(&address, formatted);
        REQUIRE(address_parse(formatted, &again) && again.port == address.port);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_string(data, size);
    char *rest = text;
    SpotQuery query = {0};
    for (char *value = NULL; (value = strsep(&rest, "\n"));) {
        const char *name = strsep(&value, "=");
        if (!value) {
            continue;
        }
        Problem problems[3] = {0};
        if (!spot_query_set(&query, name, value, &problems[0])) {
            fuzz_require_reason(false, &problems[0]);
            query = (SpotQuery){0};
        }
        REQUIRE(query.limit >= 0 && query.limit <= QUERY_MAX_SPOTS && query.step_s >= 0);
        unsigned topics = 0;
        fuzz_require_reason(requests_parse_topics(value, &topics, &problems[1]), &problems[1]);
        fuzz_require_reason(access_allows("shack, pi.lan", name, value, &problems[2]),
                            &problems[2]);
        check_address(name);
    }
    free(text);
    return 0;
}
