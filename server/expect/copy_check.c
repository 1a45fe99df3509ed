#include "server/expect/copy_check.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "common/memory.h"
#include "server/expect/compare.h"

enum {
    SPARE_LETTERS = 200, // kept beyond twice the expected text; further ones just count as errors
    MAX_COPIES_SHOWN = 10,
    MAX_STRAYS_SHOWN = 10,
    STRAY_LETTERS_SHOWN = 60,
};

typedef struct {
    Letters letters;
    size_t left_out;
    uint32_t channel; // of the latest letters
} Copy;

typedef struct {
    size_t letters;
    size_t errors;
} Tally;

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
        size_t limit = 2 * nearest->letters.count + SPARE_LETTERS;
        // A channel's first word comes without a space.
        (void)letters_append(&copy->letters, text->channel == copy->channel ? "" : " ", limit);
        copy->channel = text->channel;
        copy->left_out += letters_append(&copy->letters, text->text, limit);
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

static Tally tally_of(const CopyCheck *check, size_t index) {
    const Letters *expected = &check->rules->at[index].letters;
    Letters copy = letters_trimmed(&check->copies[index].letters);
    return (Tally){.letters = expected->count,
                   .errors = compare_whole(expected, &copy) + check->copies[index].left_out};
}

static void add_tally(Tally *sum, Tally tally) {
    sum->letters += tally.letters;
    sum->errors += tally.errors;
}

static void print_copy(const CopyCheck *check, size_t index, FILE *out) {
    Letters copy = letters_trimmed(&check->copies[index].letters);
    compare_print(&check->rules->at[index].letters, &copy, out);
}

// True, after saying so, if the rule allows fewer errors.
static bool report_excess(const Rule *rule, Tally tally, FILE *out) {
    size_t allowed = rule_allowed(rule, tally.letters);
    if (tally.errors > allowed) {
        (void)fprintf(out, "line %zu: %s %zu of %zu letters wrong, and at most %zu allowed\n",
                      rule->line, rule->type == RULE_COPY ? "the copy has" : "the copies have",
                      tally.errors, tally.letters, allowed);
    }
    return tally.errors > allowed;
}

// Shows the copies that would break the shared limit on their own.
static void report_worst(const CopyCheck *check, const Rule *shared, FILE *out) {
    size_t shown = 0;
    for (size_t i = 0; i < check->rules->count && shown < MAX_COPIES_SHOWN; i++) {
        const Rule *rule = &check->rules->at[i];
        if (rule->type != RULE_COPY || rule->has_errors) {
            continue;
        }
        Tally tally = tally_of(check, i);
        if (tally.errors >
            (shared->allowance.is_percent ? rule_allowed(shared, tally.letters) : 0)) {
            (void)fprintf(out, "  line %zu: %zu of %zu\n", rule->line, tally.errors, tally.letters);
            print_copy(check, i, out);
            shown++;
        }
    }
}

size_t copy_check_report(const CopyCheck *check, FILE *out) {
    const Rule *shared = rules_find(check->rules, RULE_MAX_ERRORS);
    size_t failures = 0;
    Tally all = {0};
    Tally together = {0};
    for (size_t i = 0; i < check->rules->count; i++) {
        const Rule *rule = &check->rules->at[i];
        if (rule->type == RULE_MAX_OTHER_TEXT && check->stray_letters > rule_allowed(rule, 0)) {
            report_strays(check, rule, out);
            failures++;
        }
        if (rule->type != RULE_COPY) {
            continue;
        }
        Tally tally = tally_of(check, i);
        add_tally(&all, tally);
        if (shared && !rule->has_errors) {
            add_tally(&together, tally);
        } else if (report_excess(rule, tally, out)) {
            print_copy(check, i, out);
            failures++;
        }
    }
    if (shared && report_excess(shared, together, out)) {
        report_worst(check, shared, out);
        failures++;
    }
    if (all.letters > 0) {
        (void)fprintf(out, "Copy: %zu of %zu letters wrong (%.1f %%)\n", all.errors, all.letters,
                      100.0 * all.errors / all.letters);
    }
    return failures;
}
