// A logger's datagram, as far as the text that would be keyed.
#include <string.h>

#include "proto/cwdaemon.h"
#include "server/keyer/type_ahead.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Alphabet *alphabet;
    alphabet = alphabet ? alphabet : alphabet_create();
    CwdaemonRequest request = cwdaemon_parse((const char *)data, size);
    REQUIRE(strnlen(request.text, sizeof request.text) <= CWDAEMON_MAX_BYTES);
    double number = request.number;
    REQUIRE(request.kind != CWDAEMON_SPEED ||
            (number >= CWDAEMON_MIN_WPM && number <= CWDAEMON_MAX_WPM));
    REQUIRE(request.kind != CWDAEMON_TUNE || (number >= 0 && number <= CWDAEMON_MAX_TUNE_S));
    REQUIRE(request.kind != CWDAEMON_PTT || number == 0 || number == 1);
    REQUIRE(request.kind != CWDAEMON_WEIGHT ||
            (number >= SENDING_MIN_WEIGHT && number <= SENDING_MAX_WEIGHT));
    Problem problem = {0};
    bool sendable = text_check(alphabet, request.text, &problem);
    fuzz_require_reason(sendable, &problem);
    for (const char *rest = request.text; sendable && *rest;) {
        KeyedLetter letter;
        size_t length = text_letter(alphabet, rest, &letter);
        REQUIRE(length > 0 && length <= strlen(rest));
        rest += length;
    }
    return 0;
}
