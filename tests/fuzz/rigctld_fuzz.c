// A reply of rigctld.
#include <stdlib.h>
#include <string.h>

#include "proto/frequency.h"
#include "proto/rigctld.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_string(data, size);
    RigctldReply reply = rigctld_parse(text);
    REQUIRE(reply.freq_hz >= 0 && reply.freq_hz < FREQUENCY_MAX_HZ);
    REQUIRE(reply.outcome == RIGCTLD_DONE || (reply.freq_hz == 0 && !reply.has_split));
    REQUIRE(reply.outcome == RIGCTLD_INCOMPLETE || (strstr(text, "RPRT ") && strchr(text, '\n')));
    REQUIRE(reply.has_split || !reply.split);
    free(text);
    return 0;
}
