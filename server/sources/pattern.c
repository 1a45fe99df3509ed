#include "server/sources/pattern.h"

#include <regex.h>
#include <stdio.h>

#include "common/memory.h"

bool pattern_find(const char *pattern, const char *text, PatternMatch *match) {
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_ICASE) != 0) {
        return false;
    }
    regmatch_t spans[PATTERN_MAX_GROUPS + 1];
    bool found = regexec(&compiled, text, COUNT_OF(spans), spans, 0) == 0;
    regfree(&compiled);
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
