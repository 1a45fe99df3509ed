#include "server/radio/pairs.h"

#include <ctype.h>
#include <string.h>

static bool copy_trimmed(const char *start, const char *end, char copy[PAIR_TEXT_BYTES]) {
    while (start < end && isspace((unsigned char)*start)) {
        start++;
    }
    while (start < end && isspace((unsigned char)end[-1])) {
        end--;
    }
    if (start == end || end - start >= PAIR_TEXT_BYTES) {
        return false;
    }
    memcpy(copy, start, (size_t)(end - start));
    copy[end - start] = '\0';
    return true;
}

bool pairs_parse(const char *text, Pairs *pairs, Problem *problem) {
    pairs->count = 0;
    for (; text && *text; pairs->count++) {
        if (pairs->count == PAIRS_MAX) {
            return problem_set(problem, "takes at most %d pairs", PAIRS_MAX);
        }
        const char *end = strchrnul(text, ',');
        const char *equals = memchr(text, '=', (size_t)(end - text));
        if (!equals || !copy_trimmed(text, equals, pairs->at[pairs->count].key) ||
            !copy_trimmed(equals + 1, end, pairs->at[pairs->count].value)) {
            return problem_set(problem,
                               "takes KEY=VALUE pairs with commas between them, each part under %d "
                               "bytes, not '%.*s'",
                               PAIR_TEXT_BYTES, (int)(end - text), text);
        }
        text = *end ? end + 1 : end;
    }
    return true;
}
