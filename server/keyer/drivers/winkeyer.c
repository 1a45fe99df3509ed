// Keys through a WinKeyer, which times the letters and PTT itself. It is given each letter only
// when that is due, so it has next to nothing left to send if the host dies.
#include "proto/winkeyer.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "server/keyer/drivers/driver.h"
#include "server/system/clock.h"

// Characters whose code is the same in every WinKeyer. Other codes are merged from two of them.
static const char PLAIN[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.,?/";

static const double ANSWER_S = 1;
static const double EDGE_S = 2 * 11 / 1200.0; // on the line: two bytes of 11 bits at 1,200 baud
// Edges that come faster wait in the port, where a stop cannot overtake them. A mark that would
// wait for longer than this is left out.
static const double MAX_BACKLOG_S = 0.1;

enum {
    GREETINGS = 4, // clones on an Arduino restart when the port opens
    ECHOED = 0x55,
    ANY_BYTE = -1,
    MAX_PENDING_BYTES = 128,
};

typedef struct {
    Driver driver;
    int port;
    bool opened;
    char codes[sizeof PLAIN][SYMBOL_MAX_ELEMENTS + 1];
    double lead_s;
    uint8_t wpm; // as last set, like the next
    uint8_t weight;
    WinkeyerStatus status;
    double sending_until_s;
    uint8_t pending[MAX_PENDING_BYTES]; // text that waits while the device is full
    size_t pending_count;
    bool overrun;
    double line_free_s; // when the edges so far will have reached the device
    bool mark_left_out;
} WinkeyerDriver;

static bool put(const WinkeyerDriver *keyer, const uint8_t *bytes, size_t count, Problem *problem) {
    return write(keyer->port, bytes, count) == (ssize_t)count ||
           problem_set(problem, "cannot write to the WinKeyer: %s; check its cable",
                       strerror(errno));
}

static bool set(Driver *driver, Line line, bool on, double at_s, Problem *problem) {
    WinkeyerDriver *keyer = (WinkeyerDriver *)driver;
    if (line == LINE_PTT) {
        return true;
    }
    bool left_out = on ? keyer->line_free_s - at_s > MAX_BACKLOG_S : keyer->mark_left_out;
    keyer->mark_left_out = on && left_out;
    if (left_out) {
        return true;
    }
    keyer->line_free_s = fmax(keyer->line_free_s, at_s) + EDGE_S;
    return put(keyer, (uint8_t[]){WINKEYER_KEY, on}, 2, problem);
}

// 0 if no plain character has that code.
static uint8_t character_of(const WinkeyerDriver *keyer, const char *code, size_t length) {
    for (size_t i = 0; PLAIN[i]; i++) {
        if (strlen(keyer->codes[i]) == length && memcmp(keyer->codes[i], code, length) == 0) {
            return (uint8_t)PLAIN[i];
        }
    }
    return 0;
}

static size_t spell(const WinkeyerDriver *keyer, const char *code,
                    uint8_t bytes[WINKEYER_MAX_LETTER_BYTES]) {
    size_t length = strlen(code);
    bytes[0] = length > 0 ? character_of(keyer, code, length) : ' ';
    if (bytes[0]) {
        return 1;
    }
    bytes[0] = WINKEYER_MERGE;
    for (size_t split = 1; split < length; split++) {
        bytes[1] = character_of(keyer, code, split);
        bytes[2] = character_of(keyer, code + split, length - split);
        if (bytes[1] && bytes[2]) {
            return 3;
        }
    }
    return 0;
}

static void queue(WinkeyerDriver *keyer, const uint8_t *bytes, size_t count) {
    keyer->overrun |= keyer->pending_count + count > MAX_PENDING_BYTES;
    if (!keyer->overrun) {
        memcpy(keyer->pending + keyer->pending_count, bytes, count);
        keyer->pending_count += count;
    }
}

static void queue_change(WinkeyerDriver *keyer, uint8_t command, uint8_t *known, double wanted) {
    if (*known != lround(wanted)) {
        *known = (uint8_t)lround(wanted);
        queue(keyer, (uint8_t[]){command, *known}, 2);
    }
}

static bool take_letter(Driver *driver, const KeyedLetter *letter, double at_s) {
    WinkeyerDriver *keyer = (WinkeyerDriver *)driver;
    uint8_t bytes[WINKEYER_MAX_LETTER_BYTES];
    size_t count = spell(keyer, letter->code, bytes);
    if (count == 0) {
        return false;
    }
    // Rounded up, so that the device never falls behind.
    queue_change(keyer, WINKEYER_SPEED, &keyer->wpm, ceil(letter->style.wpm));
    queue_change(keyer, WINKEYER_WEIGHT, &keyer->weight, letter->style.weight);
    queue(keyer, bytes, count);
    keyer->sending_until_s = at_s + keyer->lead_s + letter_times(letter).end_s;
    return true;
}

static bool tend(Driver *driver, double now_s, Problem *problem) {
    WinkeyerDriver *keyer = (WinkeyerDriver *)driver;
    uint8_t bytes[64];
    ssize_t count = read(keyer->port, bytes, sizeof bytes);
    if (count == 0 || (count < 0 && errno != EAGAIN)) {
        return problem_set(problem, "the WinKeyer has gone; check its cable");
    }
    for (ssize_t i = 0; i < count; i++) {
        driver->interrupted |=
            winkeyer_parse_status(bytes[i], &keyer->status) && keyer->status.paddle_touched;
    }
    if (keyer->overrun) {
        return problem_set(problem, "the WinKeyer takes no more text; unplug it and plug it in");
    }
    size_t ready = keyer->status.full || driver->interrupted ? 0 : keyer->pending_count;
    keyer->pending_count -= ready;
    driver->busy = keyer->status.busy || keyer->pending_count > 0 || now_s < keyer->sending_until_s;
    return ready == 0 || put(keyer, keyer->pending, ready, problem);
}

static void discard(Driver *driver) {
    WinkeyerDriver *keyer = (WinkeyerDriver *)driver;
    keyer->pending_count = 0;
    keyer->wpm = keyer->weight = 0;
    keyer->sending_until_s = 0;
    keyer->mark_left_out = false;
    // A failure shows in the key-up that follows.
    (void)put(keyer, (uint8_t[]){WINKEYER_CLEAR}, 1, &(Problem){0});
}

static void close_port(Driver *driver) {
    WinkeyerDriver *keyer = (WinkeyerDriver *)driver;
    if (keyer->opened) {
        (void)put(keyer, (uint8_t[]){WINKEYER_ADMIN, WINKEYER_ADMIN_CLOSE}, 2, &(Problem){0});
    }
    (void)close(keyer->port);
    shared_free(keyer, sizeof *keyer);
}

static bool await_byte(int port, int wanted) {
    double deadline_s = clock_monotonic_s() + ANSWER_S;
    for (;;) {
        int left_ms = (int)(1e3 * (deadline_s - clock_monotonic_s()));
        uint8_t byte = 0;
        if (left_ms <= 0 || poll(&(struct pollfd){.fd = port, .events = POLLIN}, 1, left_ms) <= 0 ||
            read(port, &byte, 1) != 1) {
            return false;
        }
        if (wanted == ANY_BYTE || byte == wanted) {
            return true;
        }
    }
}

static bool greet(WinkeyerDriver *keyer, const char *path, Problem *problem) {
    static const uint8_t ECHO_TEST[] = {WINKEYER_NOTHING, WINKEYER_NOTHING,    WINKEYER_NOTHING,
                                        WINKEYER_ADMIN,   WINKEYER_ADMIN_ECHO, ECHOED};
    static const uint8_t OPEN[] = {WINKEYER_ADMIN, WINKEYER_ADMIN_OPEN};
    for (int i = 0; i < GREETINGS && !keyer->opened; i++) {
        keyer->opened = put(keyer, ECHO_TEST, sizeof ECHO_TEST, problem) &&
                        await_byte(keyer->port, ECHOED) && put(keyer, OPEN, sizeof OPEN, problem) &&
                        await_byte(keyer->port, ANY_BYTE);
    }
    return keyer->opened ||
           problem_set(problem, "no WinKeyer answers on %s; check the port and its power", path);
}

static uint8_t ptt_steps(double ms) {
    return (uint8_t)ceil(ms / WINKEYER_PTT_STEP_MS);
}

static bool set_up(WinkeyerDriver *keyer, bool ptt, const KeyerSettings *settings,
                   Problem *problem) {
    Alphabet *alphabet = alphabet_create();
    for (size_t i = 0; PLAIN[i]; i++) {
        const Symbol *symbol = alphabet_match(alphabet, &PLAIN[i], &(size_t){0});
        memcpy(keyer->codes[i], symbol->code, sizeof symbol->code);
    }
    alphabet_destroy(alphabet);
    keyer->lead_s = settings->ptt_lead_ms / 1e3;
    uint8_t pins = WINKEYER_PIN_KEY | WINKEYER_PIN_SIDETONE | (ptt ? WINKEYER_PIN_PTT : 0);
    const uint8_t times[] = {WINKEYER_PTT_TIMES, ptt_steps(settings->ptt_lead_ms),
                             ptt_steps(settings->ptt_tail_ms)};
    return put(keyer, (uint8_t[]){WINKEYER_CLEAR, WINKEYER_KEY, 0}, 3, problem) &&
           put(keyer, (uint8_t[]){WINKEYER_PINS, pins}, 2, problem) &&
           put(keyer, times, sizeof times, problem);
}

Driver *winkeyer_driver_adopt(int port, const OutputSpec *spec, const KeyerSettings *settings,
                              Problem *problem) {
    WinkeyerDriver *keyer = shared_allocate(sizeof *keyer);
    keyer->driver = (Driver){.set = set,
                             .take_letter = take_letter,
                             .tend = tend,
                             .discard = discard,
                             .close = close_port};
    keyer->port = port;
    if (greet(keyer, spec->path, problem) &&
        set_up(keyer, spec->pins[LINE_PTT] != PIN_NONE, settings, problem)) {
        return &keyer->driver;
    }
    close_port(&keyer->driver);
    return NULL;
}
