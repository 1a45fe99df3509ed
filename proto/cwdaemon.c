#include "proto/cwdaemon.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/keying.h"

static const char ESCAPE = 0x1B;
static const double WEIGHT_PERCENT_PER_STEP = 0.6;

static const struct {
    char letter;
    CwdaemonKind kind;
    long min;
    long max;
} NUMBERED[] = {
    {'2', CWDAEMON_SPEED, CWDAEMON_MIN_WPM - 1, CWDAEMON_MAX_WPM},
    {'7', CWDAEMON_WEIGHT, -50, 50},
    {'a', CWDAEMON_PTT, 0, 1},
    {'c', CWDAEMON_TUNE, 0, 3600},
};

static void parse_numbered(CwdaemonRequest *request) {
    const char *digits = request->text + 2;
    char *end = NULL;
    long number = strtol(digits, &end, 10);
    for (size_t i = 0; i < COUNT_OF(NUMBERED); i++) {
        if (NUMBERED[i].letter == request->text[1] && end != digits && !*end &&
            number >= NUMBERED[i].min && number <= NUMBERED[i].max) {
            request->kind = NUMBERED[i].kind;
            request->number = (double)number;
        }
    }
    if (request->kind == CWDAEMON_WEIGHT) {
        double percent = SENDING_NORMAL_WEIGHT + WEIGHT_PERCENT_PER_STEP * request->number;
        request->number = fmin(fmax(percent, SENDING_MIN_WEIGHT), SENDING_MAX_WEIGHT);
    } else if (request->kind == CWDAEMON_SPEED) {
        request->number = fmax(request->number, CWDAEMON_MIN_WPM); // cwdaemon goes one lower
    } else if (request->kind == CWDAEMON_TUNE) {
        request->number = fmin(request->number, CWDAEMON_MAX_TUNE_S);
    }
}

CwdaemonRequest cwdaemon_parse(const char *datagram, size_t length) {
    CwdaemonRequest request = {.kind = CWDAEMON_IGNORED};
    char *text = request.text;
    length = strnlen(datagram, length < CWDAEMON_MAX_BYTES ? length : CWDAEMON_MAX_BYTES);
    while (length > 0 && strchr("\r\n", datagram[length - 1])) {
        length--;
    }
    memcpy(text, datagram, length);
    if (length > 0 && text[0] != ESCAPE) {
        char *caret = strchrnul(text, '^');
        request.kind = CWDAEMON_TEXT;
        request.echo = *caret != '\0';
        *caret = '\0';
    } else if (text[1] == '0') {
        request.kind = CWDAEMON_RESET;
    } else if (text[1] == '4' || text[1] == '5') {
        // '5' ends cwdaemon. Nobody without a token may end the skimmer.
        request.kind = CWDAEMON_ABORT;
    } else if (text[1] == 'h') {
        request.kind = CWDAEMON_ARM_REPLY;
        memmove(text, text + 1, length);
    } else {
        parse_numbered(&request);
    }
    return request;
}

const char *cwdaemon_prosign(char character) {
    static const char CHARACTERS[] = "*=<(!&>";
    static const char *const PROSIGNS[] = {"<AR>", "<BT>", "<SK>", "<KN>", "<SN>", "<AS>", "<BK>"};
    const char *found = character ? strchr(CHARACTERS, character) : NULL;
    return found ? PROSIGNS[found - CHARACTERS] : NULL;
}
