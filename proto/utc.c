#include "proto/utc.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "common/memory.h"

struct tm utc_parts(int64_t utc_ms) {
    time_t seconds = utc_ms / 1000;
    struct tm parts = {0};
    (void)gmtime_r(&seconds, &parts);
    return parts;
}

UtcText utc_format(int64_t utc_ms) {
    struct tm parts = utc_parts(utc_ms);
    UtcText utc;
    size_t length = strftime(utc.text, sizeof utc.text, "%FT%T", &parts);
    (void)snprintf(utc.text + length, sizeof utc.text - length, ".%03dZ", (int)(utc_ms % 1000));
    return utc;
}

json_t *utc_json(int64_t utc_ms) {
    return json_string(utc_format(utc_ms).text);
}

static const char *skip_fraction(const char *text, int *ms) {
    if (*text == '.') {
        text++;
        for (int weight = 100; isdigit((unsigned char)*text); weight /= 10) {
            *ms += weight * (*text++ - '0');
        }
    }
    return text;
}

bool utc_parse(const char *text, int64_t *utc_ms) {
    static const char *const forms[] = {"%Y-%m-%dT%H:%M:%S", "%Y-%m-%dT%H:%M", "%Y-%m-%d"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        struct tm parts = {0};
        const char *rest = strptime(text, forms[i], &parts);
        if (rest) {
            int ms = 0;
            int day = parts.tm_mday;
            rest = i == 0 ? skip_fraction(rest, &ms) : rest;
            *utc_ms = (int64_t)timegm(&parts) * 1000 + ms;
            // timegm() turns 30 February into March.
            return *utc_ms >= 0 && parts.tm_mday == day && (!*rest || strcmp(rest, "Z") == 0);
        }
    }
    return false;
}
