// The UDP protocol of cwdaemon, which loggers use to send Morse.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum {
    CWDAEMON_MAX_BYTES = 256,
    CWDAEMON_DEFAULT_WPM = 24,
    CWDAEMON_MIN_WPM = 5,
    CWDAEMON_MAX_WPM = 60,
    CWDAEMON_WPM_STEP = 2,       // of '+' and '-' in text
    CWDAEMON_EXTRA_GAP_DITS = 2, // of '~'
    CWDAEMON_MAX_TUNE_S = 10,
};

typedef enum {
    CWDAEMON_IGNORED, // a bad value, or about cwdaemon's own devices and sound
    CWDAEMON_TEXT,
    CWDAEMON_RESET,
    CWDAEMON_ABORT,
    CWDAEMON_SPEED,
    CWDAEMON_WEIGHT,
    CWDAEMON_PTT,
    CWDAEMON_TUNE,
    CWDAEMON_ARM_REPLY,
} CwdaemonKind;

typedef struct {
    CwdaemonKind kind;
    double number;                     // WPM, weight in per cent, 0 or 1, or seconds
    char text[CWDAEMON_MAX_BYTES + 1]; // to send, or to reply with
    bool echo;                         // reply with the text once it has been sent
} CwdaemonRequest;

// Bytes past the limit are dropped.
CwdaemonRequest cwdaemon_parse(const char *datagram, size_t length);

// The prosign that a character stands for, such as "<SK>" for '<'; otherwise NULL.
const char *cwdaemon_prosign(char character);
