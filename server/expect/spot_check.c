#include "server/expect/spot_check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

enum {
    MAX_OTHERS = 4096, // beyond this, spots are counted without telling repeats apart
    MAX_OTHERS_SHOWN = 20,
};

static const double REPEAT_HZ = 500; // the same call and kind this close is the same spot

typedef struct {
    bool matched;
    bool heard;    // its call was spotted, if only on another frequency or as another kind
    Event nearest; // the first match, or else the first spot of its call
    size_t others; // for RULE_MAX_OTHER_SPOTS
} Outcome;

struct SpotCheck {
    const Rules *rules;
    Outcome *outcomes; // one for each rule
    Event others[MAX_OTHERS];
    size_t other_count;
};

SpotCheck *spot_check_create(const Rules *rules) {
    SpotCheck *check = allocate(1, sizeof *check);
    check->rules = rules;
    check->outcomes = allocate(rules->count, sizeof *check->outcomes);
    return check;
}

void spot_check_destroy(SpotCheck *check) {
    free(check->outcomes);
    free(check);
}

static bool takes_kind(const Rule *rule, const Event *spot) {
    return rule->kinds & rules_kind_bit(spot->spot.kind);
}

static void add_other(SpotCheck *check, const Event *spot) {
    for (size_t i = 0; i < check->other_count; i++) {
        const Event *other = &check->others[i];
        if (strcmp(other->spot.call, spot->spot.call) == 0 &&
            strcmp(other->spot.kind, spot->spot.kind) == 0 &&
            fabs(other->freq_hz - spot->freq_hz) < REPEAT_HZ) {
            return;
        }
    }
    if (check->other_count < MAX_OTHERS) {
        check->others[check->other_count++] = *spot;
    }
    for (size_t i = 0; i < check->rules->count; i++) {
        check->outcomes[i].others += takes_kind(&check->rules->at[i], spot);
    }
}

void spot_check_add(SpotCheck *check, const Event *spot) {
    bool named = false;
    for (size_t i = 0; i < check->rules->count; i++) {
        const Rule *rule = &check->rules->at[i];
        Outcome *outcome = &check->outcomes[i];
        if (strcmp(rule->call, spot->spot.call) != 0) {
            continue;
        }
        bool matches = takes_kind(rule, spot) && rule_reaches(rule, spot->freq_hz);
        if (!outcome->heard || (matches && !outcome->matched)) {
            outcome->nearest = *spot;
        }
        outcome->heard = true;
        outcome->matched |= matches;
        named |= matches;
    }
    if (!named) {
        add_other(check, spot);
    }
}

static void print_where(const Event *spot, FILE *out) {
    (void)fprintf(out, "as %s on %.0f Hz, %.1f s in\n", spot->spot.kind, spot->freq_hz, spot->t);
}

static size_t report_missed(const SpotCheck *check, FILE *out) {
    const Rule *limit = rules_find(check->rules, RULE_MAX_MISSED);
    size_t expected = 0;
    size_t missed = 0;
    for (size_t i = 0; i < check->rules->count; i++) {
        const Rule *rule = &check->rules->at[i];
        const Outcome *outcome = &check->outcomes[i];
        expected += rule->type == RULE_SPOT;
        if (rule->type != RULE_SPOT || outcome->matched) {
            continue;
        }
        missed++;
        (void)fprintf(out, "line %zu: %s was %s", rule->line, rule->call,
                      outcome->heard ? "spotted only " : "not spotted\n");
        if (outcome->heard) {
            print_where(&outcome->nearest, out);
        }
    }
    if (expected > 0) {
        (void)fprintf(out, "Spots: %zu of %zu found", expected - missed, expected);
        if (limit) {
            (void)fprintf(out, ", and line %zu lets %zu be missed", limit->line,
                          rule_allowed(limit, expected));
        }
        (void)fputc('\n', out);
    }
    return limit ? missed > rule_allowed(limit, expected) : missed;
}

static void report_others(const SpotCheck *check, const Rule *rule, size_t count, FILE *out) {
    (void)fprintf(out, "line %zu: %zu other spot%s, and at most %zu allowed\n", rule->line, count,
                  count == 1 ? "" : "s", rule_allowed(rule, 0));
    size_t shown = 0;
    for (size_t i = 0; i < check->other_count && shown < MAX_OTHERS_SHOWN; i++) {
        if (takes_kind(rule, &check->others[i])) {
            (void)fprintf(out, "    %s ", check->others[i].spot.call);
            print_where(&check->others[i], out);
            shown++;
        }
    }
    if (shown < count) {
        (void)fputs("    ...\n", out);
    }
}

size_t spot_check_report(const SpotCheck *check, FILE *out) {
    size_t failures = 0;
    for (size_t i = 0; i < check->rules->count; i++) {
        const Rule *rule = &check->rules->at[i];
        const Outcome *outcome = &check->outcomes[i];
        if (rule->type == RULE_NEVER && outcome->matched) {
            (void)fprintf(out, "line %zu: %s must not be spotted, but was, ", rule->line,
                          rule->call);
            print_where(&outcome->nearest, out);
            failures++;
        } else if (rule->type == RULE_MAX_OTHER_SPOTS && outcome->others > rule_allowed(rule, 0)) {
            report_others(check, rule, outcome->others, out);
            failures++;
        }
    }
    return failures + report_missed(check, out);
}
