// The lines of an expectations file. docs/replay-tests.md describes the format.
#pragma once

#include "common/problem.h"
#include "proto/event.h"
#include "server/expect/letters.h"

enum {
    RULES_MAX = 100000,
    RULE_MAX_COPY_LETTERS = 80000,
    RULE_MAX_PASSAGE_LETTERS = 1000,
};

typedef enum {
    RULE_SPOT,       // this call must be spotted
    RULE_ALLOW,      // this call may be spotted
    RULE_NEVER,      // this call must not be spotted
    RULE_COPY,       // this is all that is sent here
    RULE_TEXT,       // this passage is somewhere in the copy
    RULE_IGNORE,     // text here is not stray
    RULE_MAX_MISSED, // so many RULE_SPOT may fail
    RULE_MAX_ERRORS, // so many letters may be wrong in the RULE_COPY with no limit of their own
    RULE_MAX_OTHER_SPOTS, // so many spots may match no RULE_SPOT or RULE_ALLOW
    RULE_MAX_OTHER_TEXT,  // so many letters may lie away from every rule's frequency
} RuleType;

// A count, or a share of some whole.
typedef struct {
    double amount;
    bool is_percent;
} Allowance;

typedef struct {
    RuleType type;
    size_t line; // counts from 1
    char call[EVENT_CALL_BYTES];
    unsigned kinds; // bits from rules_kind_bit()
    bool has_freq;
    bool has_errors; // it gives errors=
    double freq_hz;
    double within_hz;
    Allowance allowance; // of errors in a text, or the limit of a RULE_MAX_*
    Letters letters;     // of RULE_COPY and RULE_TEXT
} Rule;

typedef struct {
    Rule *at;
    size_t count;
} Rules;

bool rules_parse(const char *text, Rules *rules, Problem *problem);
void rules_destroy(Rules *rules);

// The first of its type, or NULL.
const Rule *rules_find(const Rules *rules, RuleType type);

// 0 for a word that is no kind of spot.
unsigned rules_kind_bit(const char *kind);

size_t rule_allowed(const Rule *rule, size_t whole);

// True at any frequency for a rule that names none.
bool rule_reaches(const Rule *rule, double freq_hz);
