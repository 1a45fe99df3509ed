#include "server/sources/pattern.h"

#include <pthread.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/memory.h"

enum {
    MAX_PATTERNS = 32
};

// Compiling takes far longer than a search, and a recording may have thousands of files.
static struct {
    pthread_mutex_t mutex;
    size_t count;
    const char *patterns[MAX_PATTERNS];
    regex_t compiled[MAX_PATTERNS];
} cache = {.mutex = PTHREAD_MUTEX_INITIALIZER};

static const regex_t *compile_once(const char *pattern) {
    pthread_mutex_lock(&cache.mutex);
    size_t index = 0;
    while (index < cache.count && cache.patterns[index] != pattern) {
        index++;
    }
    if (index == cache.count) {
        if (index == MAX_PATTERNS ||
            regcomp(&cache.compiled[index], pattern, REG_EXTENDED | REG_ICASE) != 0) {
            abort(); // no pattern comes from the user
        }
        cache.patterns[cache.count++] = pattern;
    }
    pthread_mutex_unlock(&cache.mutex);
    return &cache.compiled[index];
}

bool pattern_find(const char *pattern, const char *text, PatternMatch *match) {
    regmatch_t spans[PATTERN_MAX_GROUPS + 1];
    bool found = regexec(compile_once(pattern), text, match ? COUNT_OF(spans) : 0, spans, 0) == 0;
    if (!found || !match) {
        return found;
    }
    for (int i = 0; i < PATTERN_MAX_GROUPS; i++) {
        regmatch_t span = spans[i + 1];
        (void)snprintf(match->groups[i], PATTERN_GROUP_BYTES, "%.*s",
                       (int)(span.rm_eo - span.rm_so), span.rm_so < 0 ? "" : text + span.rm_so);
    }
    match->rest = text + spans[0].rm_eo;
    return true;
}
