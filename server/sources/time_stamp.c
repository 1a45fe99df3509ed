#include "server/sources/time_stamp.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/sources/pattern.h"

#define TWO "([0-9]{2})"
#define YEAR "([12][0-9]{3})"
#define CLOCK TWO "[-:_.]?" TWO "[-:_.]?" TWO

enum {
    FIELD_COUNT = 6
};

static const struct {
    const char *pattern;
    const char *fields; // of its groups, for strptime()
} FORMS[] = {
    {YEAR "[-/.]?" TWO "[-/.]?" TWO "[T_ ]" CLOCK, "%Y %m %d %H %M %S"},
    {TWO "-" TWO "-" TWO "_" TWO "-" TWO "-" YEAR, "%H %M %S %d %m %Y"},
    {TWO "-([a-z]{3})-" YEAR "[ _]" CLOCK, "%d %b %Y %H %M %S"},
    {TWO "[-.]" TWO "[-.]" YEAR " " CLOCK, "%d %m %Y %H %M %S"},
};

static void read_ending(const char *text, TimeStamp *stamp) {
    if ((*text == '.' || *text == ',') && strspn(text + 1, "0123456789") > 0) {
        double weight = 0.1;
        for (text++; *text >= '0' && *text <= '9'; text++) {
            stamp->fraction_s += weight * (*text - '0');
            weight /= 10;
        }
    }
    stamp->marked_utc = *text == 'Z' || *text == 'z';
}

bool time_stamp_find(const char *text, TimeStamp *stamp) {
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        PatternMatch match;
        if (!pattern_find(FORMS[i].pattern, text, &match)) {
            continue;
        }
        char fields[FIELD_COUNT * PATTERN_GROUP_BYTES];
        (void)snprintf(fields, sizeof fields, "%s %s %s %s %s %s", match.groups[0], match.groups[1],
                       match.groups[2], match.groups[3], match.groups[4], match.groups[5]);
        *stamp = (TimeStamp){0};
        const char *rest = strptime(fields, FORMS[i].fields, &stamp->parts);
        if (rest && !*rest) {
            read_ending(match.rest, stamp);
            return true;
        }
    }
    return false;
}

double time_stamp_seconds(const TimeStamp *stamp, bool utc) {
    struct tm parts = stamp->parts;
    parts.tm_isdst = -1;
    time_t seconds = utc ? timegm(&parts) : mktime(&parts);
    // Both turn 30 February into March.
    bool real = parts.tm_mday == stamp->parts.tm_mday && parts.tm_mon == stamp->parts.tm_mon;
    return real && seconds > 0 ? (double)seconds + stamp->fraction_s : 0;
}
