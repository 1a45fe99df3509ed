#include "proto/winkeyer.h"

enum {
    KIND_MASK = 0xE0,
    KIND_STATUS = 0xC0,
    STATUS_FULL = 1 << 0,
    STATUS_BREAK_IN = 1 << 1,
    STATUS_BUSY = 1 << 2,
};

bool winkeyer_parse_status(uint8_t byte, WinkeyerStatus *status) {
    if ((byte & KIND_MASK) != KIND_STATUS) {
        return false;
    }
    *status = (WinkeyerStatus){.full = byte & STATUS_FULL,
                               .paddle_touched = byte & STATUS_BREAK_IN,
                               .busy = byte & STATUS_BUSY};
    return true;
}
