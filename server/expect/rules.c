#include "server/expect/rules.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/memory.h"
#include "proto/frequency.h"

#define SPACES " \t\r"

static const double DEFAULT_WITHIN_HZ = 100; // about how well a frequency can be read off a dial
static const double MAX_COUNT = 1e9;
static const char *const KINDS[] = {"cq", "beacon", "de"};

// What may follow a verb.
enum {
    TAKES_CALL = 1 << 0,
    TAKES_COUNT = 1 << 1,
    TAKES_PERCENT = 1 << 2,
    TAKES_FREQ = 1 << 3,
    TAKES_KIND = 1 << 4,
    TAKES_TEXT = 1 << 5,
};

static const struct {
    const char *name;
    unsigned takes;
    const char *example;
} VERBS[] = {
    [RULE_SPOT] = {"spot", TAKES_CALL | TAKES_FREQ | TAKES_KIND,
                   "spot DL1ABC freq=7022.4k within=100 kind=cq"},
    [RULE_ALLOW] = {"allow", TAKES_CALL | TAKES_FREQ | TAKES_KIND,
                    "allow DL1ABC freq=7022.4k within=100 kind=de"},
    [RULE_NEVER] = {"never", TAKES_CALL | TAKES_FREQ | TAKES_KIND,
                    "never DL1ABC freq=7022.4k within=100 kind=cq"},
    [RULE_COPY] = {"copy", TAKES_FREQ | TAKES_TEXT,
                   "copy freq=700 within=100 errors=5%: CQ DE K1AB"},
    [RULE_TEXT] = {"text", TAKES_FREQ | TAKES_TEXT, "text freq=700 within=100 errors=1: NAME JOE"},
    [RULE_IGNORE] = {"ignore", TAKES_FREQ, "ignore freq=7030k within=500"},
    [RULE_MAX_MISSED] = {"max-missed", TAKES_COUNT | TAKES_PERCENT, "max-missed 10%"},
    [RULE_MAX_ERRORS] = {"max-errors", TAKES_COUNT | TAKES_PERCENT, "max-errors 5%"},
    [RULE_MAX_OTHER_SPOTS] = {"max-other-spots", TAKES_COUNT | TAKES_KIND,
                              "max-other-spots 0 kind=cq,beacon"},
    [RULE_MAX_OTHER_TEXT] = {"max-other-text", TAKES_COUNT, "max-other-text 20"},
};

const Rule *rules_find(const Rules *rules, RuleType type) {
    for (size_t i = 0; i < rules->count; i++) {
        if (rules->at[i].type == type) {
            return &rules->at[i];
        }
    }
    return NULL;
}

unsigned rules_kind_bit(const char *kind) {
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        if (strcasecmp(kind, KINDS[i]) == 0) {
            return 1U << i;
        }
    }
    return 0;
}

size_t rule_allowed(const Rule *rule, size_t whole) {
    const Allowance *allowance = &rule->allowance;
    return (size_t)(allowance->is_percent ? allowance->amount * whole / 100 : allowance->amount);
}

bool rule_reaches(const Rule *rule, double freq_hz) {
    return !rule->has_freq || fabs(freq_hz - rule->freq_hz) <= rule->within_hz;
}

static bool refuse(const Rule *rule, const char *cause, const char *word, Problem *problem) {
    return problem_set(problem, "line %zu: %s%s%.40s%s; write it like '%s'", rule->line, cause,
                       word ? " '" : "", word ? word : "", word ? "'" : "",
                       VERBS[rule->type].example);
}

static bool parse_allowance(const char *word, bool takes_percent, Allowance *allowance) {
    char *end = NULL;
    allowance->amount = strtod(word, &end);
    allowance->is_percent = takes_percent && strcmp(end, "%") == 0;
    if (!isdigit((unsigned char)word[0])) {
        return false;
    }
    return allowance->is_percent ? allowance->amount <= 100
                                 : *end == '\0' && allowance->amount <= MAX_COUNT &&
                                       allowance->amount == floor(allowance->amount);
}

static bool parse_call(const char *word, char call[EVENT_CALL_BYTES]) {
    for (size_t i = 0; word[i]; i++) {
        if (i + 1 == EVENT_CALL_BYTES || !(isalnum((unsigned char)word[i]) || word[i] == '/')) {
            return false;
        }
        call[i] = toupper((unsigned char)word[i]);
    }
    return true;
}

static bool parse_kinds(char *list, Rule *rule, Problem *problem) {
    rule->kinds = 0;
    for (const char *kind = NULL; (kind = strsep(&list, ","));) {
        if (!rules_kind_bit(kind)) {
            return refuse(rule, "a kind is cq, beacon or de, not", kind, problem);
        }
        rule->kinds |= rules_kind_bit(kind);
    }
    return true;
}

static char *value_of(char *word, const char *key, bool taken) {
    return taken && strncasecmp(word, key, strlen(key)) == 0 ? word + strlen(key) : NULL;
}

static bool parse_setting(char *word, Rule *rule, Problem *problem) {
    unsigned takes = VERBS[rule->type].takes;
    const char *freq = value_of(word, "freq=", takes & TAKES_FREQ);
    const char *within = value_of(word, "within=", takes & TAKES_FREQ);
    const char *errors = value_of(word, "errors=", takes & TAKES_TEXT);
    char *kinds = value_of(word, "kind=", takes & TAKES_KIND);
    if (freq) {
        rule->has_freq = true;
        Problem cause;
        return frequency_read(freq, &rule->freq_hz, &cause) ||
               problem_set(problem, "line %zu: cannot read the frequency '%.40s'; freq= %s",
                           rule->line, freq, cause.text);
    }
    if (within) {
        return (frequency_parse(within, &rule->within_hz) && rule->within_hz > 0) ||
               refuse(rule, "within= takes a distance above 0 Hz, not", within, problem);
    }
    if (errors) {
        rule->has_errors = true;
        return parse_allowance(errors, true, &rule->allowance) ||
               refuse(rule, "errors= takes a count or a percentage, not", errors, problem);
    }
    return kinds ? parse_kinds(kinds, rule, problem) : refuse(rule, "unexpected", word, problem);
}

static bool parse_operand(const char *word, Rule *rule, Problem *problem) {
    unsigned takes = VERBS[rule->type].takes;
    if (!word) {
        return refuse(rule, takes & TAKES_CALL ? "the call is missing" : "the limit is missing",
                      NULL, problem);
    }
    if (takes & TAKES_CALL) {
        return parse_call(word, rule->call) || refuse(rule, "cannot read the call", word, problem);
    }
    return parse_allowance(word, takes & TAKES_PERCENT, &rule->allowance) ||
           refuse(rule, "cannot read the limit", word, problem);
}

static bool parse_verb(const char *word, Rule *rule, Problem *problem) {
    for (size_t type = 0; type < COUNT_OF(VERBS); type++) {
        if (strcasecmp(word, VERBS[type].name) == 0) {
            rule->type = type;
            return true;
        }
    }
    return problem_set(
        problem,
        "line %zu: unknown word '%.40s'; start a line with spot, allow, never, copy, "
        "text, ignore, max-missed, max-errors, max-other-spots or max-other-text",
        rule->line, word);
}

static bool add_text(const char *text, Rule *rule, Problem *problem) {
    size_t limit = rule->type == RULE_COPY ? RULE_MAX_COPY_LETTERS : RULE_MAX_PASSAGE_LETTERS;
    (void)letters_append(&rule->letters, " ", limit);
    return letters_append(&rule->letters, text, limit) == 0 ||
           problem_set(problem, "line %zu: the text has over %zu letters; shorten it", rule->line,
                       limit);
}

static bool starts_with_unit(const char *text) {
    text += *text && strchr("kKmMgG", *text);
    return strncasecmp(text, "hz", 2) == 0 && strchr(SPACES, text[2]);
}

// Makes one word of "freq = 14,025 MHz".
static void close_up_settings(char *line) {
    char *end = line;
    for (const char *from = line; *from;) {
        size_t gap = strspn(from, SPACES);
        char before = end > line ? end[-1] : ' ';
        bool inside = before == '=' || from[gap] == '=' ||
                      (isdigit((unsigned char)before) && starts_with_unit(from + gap));
        if (gap == 0 || !inside) {
            *end++ = *from;
        }
        from += gap > 0 ? gap : 1;
    }
    *end = '\0';
}

static bool parse_rule(char *line, Rule *rule, Problem *problem) {
    // After a colon comes text, in which '#' may be a symbol; before one, '#' starts a comment.
    char *head_end = line + strcspn(line, ":#");
    const char *text = *head_end == ':' ? head_end + 1 : NULL;
    *head_end = '\0';
    close_up_settings(line);
    char *rest = NULL;
    char *word = strtok_r(line, SPACES, &rest);
    if (!parse_verb(word ? word : ":", rule, problem)) {
        return false;
    }
    unsigned takes = VERBS[rule->type].takes;
    if (!text != !(takes & TAKES_TEXT)) {
        return refuse(rule, text ? "unexpected ':'" : "the ':' before the text is missing", NULL,
                      problem);
    }
    if ((takes & (TAKES_CALL | TAKES_COUNT)) &&
        !parse_operand(strtok_r(NULL, SPACES, &rest), rule, problem)) {
        return false;
    }
    while ((word = strtok_r(NULL, SPACES, &rest))) {
        if (!parse_setting(word, rule, problem)) {
            return false;
        }
    }
    if (!rule->has_freq && (rule->type == RULE_IGNORE || rule->within_hz > 0)) {
        return refuse(rule, "freq= is missing", NULL, problem);
    }
    rule->within_hz = rule->within_hz > 0 ? rule->within_hz : DEFAULT_WITHIN_HZ;
    return !text || add_text(text, rule, problem);
}

static bool parse_line(char *line, size_t number, Rules *rules, Problem *problem) {
    Rule *last = rules->count ? &rules->at[rules->count - 1] : NULL;
    size_t indent = strspn(line, SPACES);
    if (line[indent] != '\0' && indent > 0 && last && (VERBS[last->type].takes & TAKES_TEXT)) {
        return add_text(line, last, problem);
    }
    if (line[indent] == '\0' || line[indent] == '#') {
        return true;
    }
    if (rules->count == RULES_MAX) {
        return problem_set(problem, "line %zu: over %d expectations; split the recording", number,
                           RULES_MAX);
    }
    // Room doubles whenever the count reaches a power of two.
    if ((rules->count & (rules->count - 1)) == 0) {
        rules->at = reallocate(rules->at, 2 * rules->count + 1, sizeof *rules->at);
    }
    Rule *rule = &rules->at[rules->count++];
    *rule = (Rule){.line = number, .kinds = ~0U};
    return parse_rule(line, rule, problem);
}

// A file that nothing could fail is a mistake, and would otherwise pass for ever.
static bool finish(Rules *rules, Problem *problem) {
    bool can_fail = false;
    for (size_t i = 0; i < rules->count; i++) {
        Rule *rule = &rules->at[i];
        rule->letters.count = letters_trimmed(&rule->letters).count;
        if (rule->type == RULE_TEXT && rule->letters.count == 0) {
            return refuse(rule, "the text is missing", NULL, problem);
        }
        bool relaxes = rule->type == RULE_MAX_MISSED || rule->type == RULE_MAX_ERRORS;
        const Rule *first = relaxes ? rules_find(rules, rule->type) : rule;
        if (first != rule) {
            return problem_set(problem, "line %zu: %s is on line %zu already; keep one", rule->line,
                               VERBS[rule->type].name, first->line);
        }
        can_fail |= rule->type != RULE_ALLOW && rule->type != RULE_IGNORE && !relaxes;
    }
    return can_fail ||
           problem_set(problem, "nothing is expected; add a line such as 'spot DL1ABC'");
}

bool rules_parse(const char *text, Rules *rules, Problem *problem) {
    *rules = (Rules){0};
    size_t bytes = strlen(text) + 1;
    char *lines = memcpy(allocate(bytes, 1), text, bytes);
    char *rest = lines;
    bool valid = true;
    for (size_t number = 1; valid && rest; number++) {
        valid = parse_line(strsep(&rest, "\n"), number, rules, problem);
    }
    free(lines);
    if (!valid || !finish(rules, problem)) {
        rules_destroy(rules);
        return false;
    }
    return true;
}

void rules_destroy(Rules *rules) {
    for (size_t i = 0; i < rules->count; i++) {
        free(rules->at[i].letters.at);
    }
    free(rules->at);
    *rules = (Rules){0};
}
