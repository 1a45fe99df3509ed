#include "server/expect/copy_check.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "common/memory.h"
#include "server/expect/compare.h"

enum {
    SPARE_LETTERS = 200, // kept beyond twice the expected text; further ones just count as errors
    MAX_STRAYS_SHOWN = 10,
    STRAY_LETTERS_SHOWN = 60,
};

typedef struct {
    Letters letters;
    size_t left_out;
} Copy;

// The start of one channel's stray text.
typedef struct {
    uint32_t channel;
    double freq_hz;
    double t;
    Letters letters;
} Stray;

struct CopyCheck {
    const Rules *rules;
    Copy *copies; // one for each rule
    size_t stray_letters;
    Stray strays[MAX_STRAYS_SHOWN];
    size_t stray_count;
};

CopyCheck *copy_check_create(const Rules *rules) {
    CopyCheck *check = allocate(1, sizeof *check);
    check->rules = rules;
    check->copies = allocate(rules->count, sizeof *check->copies);
    return check;
}

void copy_check_destroy(CopyCheck *check) {
    for (size_t i = 0; i < check->rules->count; i++) {
        free(check->copies[i].letters.at);
    }
    for (size_t i = 0; i < check->stray_count; i++) {
        free(check->strays[i].letters.at);
    }
    free(check->copies);
    free(check);
}

static void add_stray(CopyCheck *check, const Event *text) {
    check->stray_letters += letters_visible(text->text);
    size_t index = 0;
    while (index < check->stray_count && check->strays[index].channel != text->channel) {
        index++;
    }
    if (index == MAX_STRAYS_SHOWN) {
        return;
    }
    if (index == check->stray_count) {
        check->strays[check->stray_count++] =
            (Stray){.channel = text->channel, .freq_hz = text->freq_hz, .t = text->t};
    }
    (void)letters_append(&check->strays[index].letters, text->text, STRAY_LETTERS_SHOWN);
}

void copy_check_add(CopyCheck *check, const Event *text) {
    const Rule *nearest = NULL;
    double nearest_hz = INFINITY;
    bool foreseen = false;
    for (size_t i = 0; i < check->rules->count; i++) {
        const Rule *rule = &check->rules->at[i];
        if (rule->type == RULE_NEVER || !rule_reaches(rule, text->freq_hz)) {
            continue;
        }
        foreseen |= rule->has_freq;
        double apart_hz = rule->has_freq ? fabs(text->freq_hz - rule->freq_hz) : DBL_MAX;
        if ((rule->type == RULE_COPY || rule->type == RULE_IGNORE) && apart_hz < nearest_hz) {
            nearest = rule;
            nearest_hz = apart_hz;
        }
    }
    if (nearest && nearest->type == RULE_COPY) {
        Copy *copy = &check->copies[nearest - check->rules->at];
        copy->left_out +=
            letters_append(&copy->letters, text->text, 2 * nearest->letters.count + SPARE_LETTERS);
    } else if (!foreseen) {
        add_stray(check, text);
    }
}

static void report_strays(const CopyCheck *check, const Rule *rule, FILE *out) {
    (void)fprintf(out, "line %zu: %zu letters of other text, and at most %zu allowed\n", rule->line,
                  check->stray_letters, rule_allowed(rule, 0));
    for (size_t i = 0; i < check->stray_count; i++) {
        const Stray *stray = &check->strays[i];
        (void)fprintf(out, "    on %.0f Hz, %.1f s in: ", stray->freq_hz, stray->t);
        letters_print(&stray->letters, out);
        (void)fputc('\n', out);
    }
}

size_t copy_check_report(const CopyCheck *check, FILE *out) {
    size_t failures = 0;
    size_t all_letters = 0;
    size_t all_errors = 0;
    for (size_t i = 0; i < check->rules->count; i++) {
        const Rule *rule = &check->rules->at[i];
        if (rule->type == RULE_MAX_OTHER_TEXT && check->stray_letters > rule_allowed(rule, 0)) {
            report_strays(check, rule, out);
            failures++;
        }
        if (rule->type != RULE_COPY) {
            continue;
        }
        Letters copy = letters_trimmed(&check->copies[i].letters);
        size_t errors = compare_whole(&rule->letters, &copy) + check->copies[i].left_out;
        size_t allowed = rule_allowed(rule, rule->letters.count);
        all_letters += rule->letters.count;
        all_errors += errors;
        if (errors > allowed) {
            (void)fprintf(
                out, "line %zu: the copy has %zu of %zu letters wrong, and at most %zu allowed\n",
                rule->line, errors, rule->letters.count, allowed);
            compare_print(&rule->letters, &copy, out);
            failures++;
        }
    }
    if (all_letters > 0) {
        (void)fprintf(out, "Copy: %zu of %zu letters wrong (%.1f %%)\n", all_errors, all_letters,
                      100.0 * all_errors / all_letters);
    }
    return failures;
}
