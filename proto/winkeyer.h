// The host mode of K1EL's WinKeyer.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    WINKEYER_ADMIN = 0x00, // followed by one of the next three
    WINKEYER_ADMIN_OPEN = 0x02,
    WINKEYER_ADMIN_CLOSE = 0x03,
    WINKEYER_ADMIN_ECHO = 0x04,

    WINKEYER_SPEED = 0x02,
    WINKEYER_WEIGHT = 0x03,
    WINKEYER_PTT_TIMES = 0x04, // lead and tail
    WINKEYER_PINS = 0x09,
    WINKEYER_CLEAR = 0x0A,
    WINKEYER_KEY = 0x0B,
    WINKEYER_NOTHING = 0x13,
    WINKEYER_MERGE = 0x1B,

    WINKEYER_PIN_PTT = 1 << 0,
    WINKEYER_PIN_SIDETONE = 1 << 1,
    WINKEYER_PIN_KEY = 1 << 2,

    WINKEYER_PTT_STEP_MS = 10,
    WINKEYER_MAX_LETTER_BYTES = 3,
};

typedef struct {
    bool full; // write no more text
    bool paddle_touched;
    bool busy;
} WinkeyerStatus;

// False for a byte that is no status, such as the speed knob's.
bool winkeyer_parse_status(uint8_t byte, WinkeyerStatus *status);
