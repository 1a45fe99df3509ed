#include "server/expect/expect.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/expect/copy_check.h"
#include "server/expect/passage_check.h"
#include "server/expect/spot_check.h"

struct Expect {
    Rules rules;
    SpotCheck *spots;
    CopyCheck *copies;
    PassageCheck *passages;
};

Expect *expect_create(const char *text, Problem *problem) {
    if (strlen(text) > EXPECT_MAX_FILE_BYTES) {
        problem_set(problem, "it has over %d bytes; split the recording", EXPECT_MAX_FILE_BYTES);
        return NULL;
    }
    Expect *expect = allocate(1, sizeof *expect);
    if (!rules_parse(text, &expect->rules, problem)) {
        free(expect);
        return NULL;
    }
    expect->spots = spot_check_create(&expect->rules);
    expect->copies = copy_check_create(&expect->rules);
    expect->passages = passage_check_create(&expect->rules);
    return expect;
}

void expect_destroy(Expect *expect) {
    if (!expect) {
        return;
    }
    passage_check_destroy(expect->passages);
    copy_check_destroy(expect->copies);
    spot_check_destroy(expect->spots);
    rules_destroy(&expect->rules);
    free(expect);
}

void expect_add(Expect *expect, const Event *event) {
    if (event->type == EVENT_SPOT) {
        spot_check_add(expect->spots, event);
    }
    if (event->type == EVENT_TEXT) {
        copy_check_add(expect->copies, event);
    }
    if (event->type == EVENT_TEXT || event->type == EVENT_CLOSED) {
        passage_check_add(expect->passages, event);
    }
}

bool expect_find_beyond(const Expect *expect, double low_hz, double high_hz, size_t *line,
                        double *freq_hz) {
    for (size_t i = 0; i < expect->rules.count; i++) {
        const Rule *rule = &expect->rules.at[i];
        bool demands =
            rule->type == RULE_SPOT || rule->type == RULE_COPY || rule->type == RULE_TEXT;
        if (demands && !rule_reaches(rule, fmin(fmax(rule->freq_hz, low_hz), high_hz))) {
            *line = rule->line;
            *freq_hz = rule->freq_hz;
            return true;
        }
    }
    return false;
}

bool expect_report(const Expect *expect, FILE *out) {
    size_t failures = spot_check_report(expect->spots, out);
    failures += copy_check_report(expect->copies, out);
    failures += passage_check_report(expect->passages, out);
    if (failures == 0) {
        (void)fputs("PASS: every expectation was met\n", out);
    } else {
        (void)fprintf(out, "FAIL: %zu %s not met\n", failures,
                      failures == 1 ? "expectation was" : "expectations were");
    }
    return failures == 0;
}
