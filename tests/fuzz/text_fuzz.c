// The encoding of text files, and frequencies as they are typed.
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "proto/frequency.h"
#include "server/text/text_encoding.h"
#include "tests/fuzz/fuzz.h"

static void check_frequency(const char *text) {
    Problem problem = {0};
    double freq_hz = 0;
    bool valid = frequency_read_tuning(text, &freq_hz, &problem);
    fuzz_require_reason(valid, &problem);
    REQUIRE(isfinite(freq_hz));
    if (valid && fabs(freq_hz) < 1e9) {
        char plain[64];
        (void)snprintf(plain, sizeof plain, "%.6f Hz", freq_hz);
        double again_hz = 0;
        REQUIRE(frequency_read_tuning(plain, &again_hz, &problem) && again_hz == freq_hz);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = text_decode((const char *)data, size);
    if (text) {
        // Jansson takes nothing but valid UTF-8.
        json_t *string = json_string(text);
        REQUIRE(string && !strchr(text, '\r'));
        json_decref(string);
        check_frequency(text);
    }
    free(text);
    return 0;
}
