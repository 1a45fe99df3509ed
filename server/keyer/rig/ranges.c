#include "server/keyer/rig/ranges.h"

#include <stdio.h>
#include <string.h>

#include "proto/frequency.h"

// Below this, a unit has been left out: "7000-7040k" would allow everything from 7 kHz up.
static const double LOWEST_HZ = 100e3;

static bool parse_edge(const char *start, const char *end, double *freq_hz) {
    start += strspn(start, " ");
    while (end > start && end[-1] == ' ') {
        end--;
    }
    char text[40];
    return snprintf(text, sizeof text, "%.*s", (int)(end - start), start) < (int)sizeof text &&
           frequency_parse(text, freq_hz) && *freq_hz >= LOWEST_HZ;
}

bool ranges_parse(const char *text, Ranges *ranges, Problem *problem) {
    ranges->count = 0;
    while (text) {
        if (ranges->count == RANGES_MAX) {
            return problem_set(problem, "there may be at most %d ranges; join some", RANGES_MAX);
        }
        const char *end = strchrnul(text, ',');
        const char *dash = memchr(text, '-', (size_t)(end - text));
        double *low_hz = &ranges->low_hz[ranges->count];
        double *high_hz = &ranges->high_hz[ranges->count++];
        if (!dash || !parse_edge(text, dash, low_hz) || !parse_edge(dash + 1, end, high_hz) ||
            *low_hz >= *high_hz) {
            return problem_set(problem,
                               "'%.*s' is no range; write low to high, each with its unit, as in "
                               "7000k-7040k,14M-14.07M",
                               (int)(end - text), text);
        }
        text = *end ? end + 1 : NULL;
    }
    return true;
}

bool ranges_contain(const Ranges *ranges, double freq_hz) {
    for (size_t i = 0; i < ranges->count; i++) {
        if (freq_hz >= ranges->low_hz[i] && freq_hz <= ranges->high_hz[i]) {
            return true;
        }
    }
    return false;
}
