#include "server/keyer/drivers/spec.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/memory.h"
#include "proto/frequency.h"

enum {
    PIN_UNSET = -2,
    MAX_GPIO_OFFSET = 65535,
    MAX_OPTION_BYTES = 64,
};

static const struct {
    const char *prefix;
    const char *options;
} KINDS[] = {
    [OUTPUT_SERIAL] = {"serial:", "key=dtr|rts, ptt=dtr|rts|none and invert=key|ptt|both"},
    [OUTPUT_GPIO] = {"gpio:", "key=NUMBER, ptt=NUMBER|none and invert=key|ptt|both"},
    [OUTPUT_WINKEYER] = {"winkeyer:", "ptt=none"},
    [OUTPUT_TONE] = {"tone:", "pitch=200..3000, rate=8000..192000 and level=1..100"},
    [OUTPUT_LOG] = {"log:", ""},
};

static bool is(const char *text, const char *word) {
    return strcasecmp(text, word) == 0;
}

static bool read_number(const char *text, double min, double max, double *number) {
    return frequency_parse(text, number) && *number >= min && *number <= max;
}

static bool read_pin(OutputSpec *spec, Line line, const char *value) {
    if (is(value, "none")) {
        spec->pins[line] = PIN_NONE;
        return true;
    }
    if (spec->kind == OUTPUT_SERIAL) {
        spec->pins[line] = is(value, "dtr") ? PIN_DTR : PIN_RTS;
        return is(value, "dtr") || is(value, "rts");
    }
    char *end = NULL;
    long offset = strtol(value, &end, 10);
    spec->pins[line] = (int)offset;
    return spec->kind == OUTPUT_GPIO && end != value && !*end && offset >= 0 &&
           offset <= MAX_GPIO_OFFSET;
}

static bool read_option(OutputSpec *spec, const char *name, const char *value) {
    if (spec->kind == OUTPUT_TONE) {
        return (is(name, "pitch") && read_number(value, 200, 3000, &spec->pitch_hz)) ||
               (is(name, "rate") && read_number(value, 8000, 192000, &spec->rate_hz)) ||
               (is(name, "level") && read_number(value, 1, 100, &spec->level_percent));
    }
    if (is(name, "invert") && spec->kind != OUTPUT_WINKEYER) {
        spec->inverted[LINE_KEY] |= is(value, "key") || is(value, "both");
        spec->inverted[LINE_PTT] |= is(value, "ptt") || is(value, "both");
        return is(value, "key") || is(value, "ptt") || is(value, "both");
    }
    return (is(name, "key") && read_pin(spec, LINE_KEY, value)) ||
           (is(name, "ptt") && read_pin(spec, LINE_PTT, value));
}

static bool read_options(OutputSpec *spec, const char *list, Problem *problem) {
    for (list += strspn(list, ", "); *list; list += strspn(list, ", ")) {
        int length = (int)strcspn(list, ", ");
        char name[MAX_OPTION_BYTES];
        (void)snprintf(name, sizeof name, "%.*s", length, list);
        char *value = strchr(name, '=');
        if (value) {
            *value++ = '\0';
        }
        if (!value || !read_option(spec, name, value)) {
            return problem_set(problem, "%s takes %s, not '%.*s'", KINDS[spec->kind].prefix,
                               KINDS[spec->kind].options, length, list);
        }
        list += length;
    }
    return true;
}

static void complete_pins(OutputSpec *spec, Line needed) {
    int *key = &spec->pins[LINE_KEY];
    int *ptt = &spec->pins[LINE_PTT];
    if (*key == PIN_UNSET) {
        bool none = spec->kind == OUTPUT_GPIO || needed == LINE_PTT;
        *key = none ? PIN_NONE : *ptt == PIN_DTR ? PIN_RTS : PIN_DTR;
    }
    if (*ptt == PIN_UNSET) {
        *ptt = spec->kind == OUTPUT_GPIO ? PIN_NONE : *key == PIN_RTS ? PIN_DTR : PIN_RTS;
    }
}

bool output_spec_parse(const char *text, Line needed, OutputSpec *spec, Problem *problem) {
    size_t kind = 0;
    while (kind < COUNT_OF(KINDS) &&
           strncasecmp(text, KINDS[kind].prefix, strlen(KINDS[kind].prefix)) != 0) {
        kind++;
    }
    if (kind == COUNT_OF(KINDS)) {
        return problem_set(problem,
                           "'%.100s' is no keyer; write serial:DEVICE, gpio:CHIP,key=NUMBER, "
                           "winkeyer:DEVICE, tone:FILE or log:FILE",
                           text);
    }
    *spec = (OutputSpec){.kind = kind,
                         .pins = {PIN_UNSET, PIN_UNSET},
                         .pitch_hz = 700,
                         .rate_hz = 16000,
                         .level_percent = 50};
    const char *path = text + strlen(KINDS[kind].prefix);
    size_t length = kind == OUTPUT_LOG ? strlen(path) : strcspn(path, ",");
    if (length == 0 || length >= sizeof spec->path) {
        return problem_set(problem, "follow %s with the path of a device or a file",
                           KINDS[kind].prefix);
    }
    memcpy(spec->path, path, length);
    if (!read_options(spec, path + length, problem)) {
        return false;
    }
    spec->rate_hz = round(spec->rate_hz);
    complete_pins(spec, needed);
    if (needed == LINE_PTT && (kind == OUTPUT_WINKEYER || kind == OUTPUT_TONE)) {
        return problem_set(problem, "PTT alone needs serial:, gpio: or log:");
    }
    if (spec->pins[needed] == PIN_NONE) {
        return problem_set(problem,
                           "say which line it is, with %s=", needed == LINE_KEY ? "key" : "ptt");
    }
    return spec->pins[LINE_KEY] != spec->pins[LINE_PTT] ||
           problem_set(problem, "key and ptt name the same line; give each its own, or ptt=none");
}
