// Expectations, and their comparison with a short replay.
#include <stdlib.h>

#include "common/memory.h"
#include "server/expect/expect.h"
#include "tests/fuzz/fuzz.h"

static const Event EVENTS[] = {
    {.type = EVENT_TEXT, .channel = 1, .freq_hz = 700, .text = "CQ DE K1AB <SK> Ü"},
    {.type = EVENT_SPOT, .channel = 1, .freq_hz = 700, .spot = {.call = "K1AB", .kind = "cq"}},
    {.type = EVENT_CLOSED, .channel = 1, .freq_hz = 700},
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_string(data, size);
    Problem problem = {0};
    Expect *expect = expect_create(text, &problem);
    free(text);
    fuzz_require_reason(expect != NULL, &problem);
    if (!expect) {
        return 0;
    }
    for (size_t i = 0; i < COUNT_OF(EVENTS); i++) {
        expect_add(expect, &EVENTS[i]);
    }
    char *verdict = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&verdict, &length);
    (void)expect_report(expect, out);
    REQUIRE(fclose(out) == 0 && length > 0 && verdict[length - 1] == '\n');
    free(verdict);
    expect_destroy(expect);
    return 0;
}
