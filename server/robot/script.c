#include "server/robot/script.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const char *const KEYWORDS[DETAIL_COUNT] = {
    [DETAIL_CALL] = "CALL", [DETAIL_RST] = "RST", [DETAIL_NAME] = "NAME", [DETAIL_QTH] = "QTH"};

__attribute__((format(printf, 2, 3))) static Script add(Script script, const char *format, ...) {
    size_t used = strlen(script.text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(script.text + used, sizeof script.text - used, format, arguments);
    va_end(arguments);
    return script;
}

Script script_cq(const Details *own) {
    return add((Script){0}, "CQ CQ DE %s %s K", own->of[DETAIL_CALL], own->of[DETAIL_CALL]);
}

Script script_qrz(const Details *own) {
    return add((Script){0}, "QRZ? DE %s K", own->of[DETAIL_CALL]);
}

Script script_doubt(const Details *own, const char *their_call) {
    return add((Script){0}, "%s? DE %s CALL? K", their_call, own->of[DETAIL_CALL]);
}

Script script_over(const Details *own, const char *their_call, unsigned tells, unsigned asks) {
    Script script = add((Script){0}, "%s DE %s", their_call, own->of[DETAIL_CALL]);
    if (tells & 1U << DETAIL_CALL) {
        script = add(script, " %s", own->of[DETAIL_CALL]);
    }
    for (Detail each = DETAIL_RST; each < DETAIL_COUNT; each++) {
        if (tells & 1U << each) {
            script = add(script, " %s %s %s %s", each == DETAIL_RST ? "UR" : "=", KEYWORDS[each],
                         own->of[each], own->of[each]);
        }
    }
    for (Detail each = DETAIL_CALL; each < DETAIL_COUNT; each++) {
        if (asks & 1U << each) {
            script = add(script, " PSE %s? %s?", KEYWORDS[each], KEYWORDS[each]);
        }
    }
    return add(script, "%s K", tells == SCRIPT_EXCHANGE && !asks ? " HW?" : "");
}

Script script_farewell(const Details *own, const Details *theirs) {
    const char *name = theirs->of[DETAIL_NAME];
    return add((Script){0}, "R TNX %s%s73 %s DE %s <SK>", name, name[0] ? " " : "",
               theirs->of[DETAIL_CALL], own->of[DETAIL_CALL]);
}
