// What a WinKeyer sends: a line of answers to the greeting, then a byte for each letter it is
// given.
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "proto/winkeyer.h"
#include "server/keyer/drivers/driver.h"
#include "tests/fuzz/fuzz.h"

enum {
    MAX_INPUT_BYTES = 400,
    HEARD_BYTES = 4096,
};

static const OutputSpec SPEC = {.kind = OUTPUT_WINKEYER, .path = "port"};

// Returns how many bytes the driver has written since the last call.
static size_t hear(int device, uint8_t heard[HEARD_BYTES]) {
    ssize_t count = read(device, heard, HEARD_BYTES);
    return count > 0 ? (size_t)count : 0;
}

static void converse(Driver *driver, int device, const uint8_t *bytes, size_t count) {
    static const char *const CODES[] = {".", "", "...-.-", "........"};
    uint8_t heard[HEARD_BYTES];
    Problem problem = {0};
    bool working = true;
    for (size_t i = 0; working && i < count; i++) {
        KeyedLetter letter = {.style = KEYER_DEFAULTS.style};
        (void)stpcpy(letter.code, CODES[i % 4]);
        (void)driver->take_letter(driver, &letter, (double)i);
        (void)hear(device, heard);
        REQUIRE(write(device, &bytes[i], 1) == 1);
        driver->interrupted = false;
        working = driver->tend(driver, (double)i, &problem);
        WinkeyerStatus status = {0};
        (void)winkeyer_parse_status(bytes[i], &status);
        REQUIRE(!(status.full || status.paddle_touched) || hear(device, heard) == 0);
    }
    fuzz_require_reason(working, &problem);

    // Whatever it has been told, a stop gets through, and no text follows it.
    (void)hear(device, heard);
    driver->discard(driver);
    REQUIRE(driver->set(driver, LINE_KEY, false, (double)count, &problem));
    REQUIRE(write(device, "\xC0", 1) == 1);
    (void)driver->tend(driver, (double)count, &problem);
    REQUIRE(hear(device, heard) == 3);
    REQUIRE(memcmp(heard, (uint8_t[]){WINKEYER_CLEAR, WINKEYER_KEY, 0}, 3) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *rest = memchr(data, '\n', size);
    if (!rest || size > MAX_INPUT_BYTES) {
        return 0;
    }
    int ends[2];
    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0);
    // The true answers come after the others, so that the driver never has to wait.
    REQUIRE(write(ends[1], data, rest - data) == rest - data && write(ends[1], "U\x17", 2) == 2);
    Problem problem = {0};
    Driver *driver = winkeyer_driver_adopt(ends[0], &SPEC, &KEYER_DEFAULTS, &problem);
    REQUIRE(driver);
    uint8_t unread[MAX_INPUT_BYTES];
    (void)!read(ends[0], unread, sizeof unread);
    converse(driver, ends[1], rest + 1, size - (size_t)(rest + 1 - data));
    driver->close(driver);
    (void)close(ends[1]);
    return 0;
}
