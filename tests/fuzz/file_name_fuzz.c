// The names of recordings, and the time stamps in them.
#include <math.h>
#include <stdlib.h>

#include "server/sources/file_name.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *name = fuzz_string(data, size);
    Facts facts = {0};
    file_name_read(name, &facts);
    const Fact all[] = {facts.center_hz, facts.rate_hz, facts.start_s};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        REQUIRE(isfinite(all[i].value) && (all[i].value > 0) == (all[i].origin != NULL));
    }
    REQUIRE(file_name_format(name) < RAW_FORMAT_COUNT);
    free(name);
    return 0;
}
