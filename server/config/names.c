#include "server/config/names.h"

#include <string.h>

#include "server/text/append.h"
#include "server/text/spelling.h"

static bool starts_section(size_t row) {
    return row == 0 || strcmp(SETTING_TABLE[row].section, SETTING_TABLE[row - 1].section) != 0;
}

static void append_name(Problem *problem, const char *name, bool first) {
    text_append(problem->text, sizeof problem->text, "%s%s", first ? "" : ", ", name);
}

const char *names_find_section(const char *name, Problem *problem) {
    Guess guess = spelling_start(name);
    for (size_t row = 0; row < SETTING_COUNT; row++) {
        if (starts_section(row)) {
            spelling_offer(&guess, SETTING_TABLE[row].section);
        }
    }
    if (guess.exact) {
        return guess.best;
    }
    if (guess.best) {
        problem_set(problem, "unknown section [%s]; did you mean [%s]?", name, guess.best);
        return NULL;
    }
    problem_set(problem, "unknown section [%s]; choose from ", name);
    for (size_t row = 0; row < SETTING_COUNT; row++) {
        if (starts_section(row)) {
            append_name(problem, SETTING_TABLE[row].section, row == 0);
        }
    }
    return NULL;
}

static bool is_in(const Setting *setting, const char *section) {
    return section && strcmp(setting->section, section) == 0;
}

// The row whose key or flag is nearest, in one section or else in all. NULL if none is near.
static const Setting *nearest_row(const char *only_section, const char *key, bool *exact) {
    Guess guess = spelling_start(key);
    const Setting *nearest = NULL;
    for (const Setting *row = SETTING_TABLE; row < SETTING_TABLE + SETTING_COUNT; row++) {
        if (!only_section || is_in(row, only_section)) {
            nearest = spelling_offer(&guess, row->key) ? row : nearest;
            nearest = row->flag && spelling_offer(&guess, row->flag) ? row : nearest;
        }
    }
    *exact = guess.exact;
    return nearest;
}

static void list_keys(const char *section, const char *key, Problem *problem) {
    problem_set(problem, "unknown key '%s'; [%s] takes ", key, section);
    for (size_t row = 0; row < SETTING_COUNT; row++) {
        if (is_in(&SETTING_TABLE[row], section)) {
            append_name(problem, SETTING_TABLE[row].key, starts_section(row));
        }
    }
}

static void explain_unknown(const char *section, const char *key, Problem *problem) {
    bool exact_here = false;
    bool exact_anywhere = false;
    const Setting *here = section ? nearest_row(section, key, &exact_here) : NULL;
    const Setting *anywhere = nearest_row(NULL, key, &exact_anywhere);
    if (here && (exact_here || !exact_anywhere)) {
        problem_set(problem, "unknown key '%s'; did you mean '%s'?", key, here->key);
    } else if (anywhere) {
        problem_set(problem, "'%s' does not belong here; write '%s' under [%s]", key, anywhere->key,
                    anywhere->section);
    } else if (section) {
        list_keys(section, key, problem);
    } else {
        problem_set(problem, "'%s' is in no section; put a line such as [station] before it", key);
    }
}

const Setting *names_find_key(const char *section, const char *key, Problem *problem) {
    for (const Setting *row = SETTING_TABLE; row < SETTING_TABLE + SETTING_COUNT; row++) {
        if (is_in(row, section) && spelling_is_same(row->key, key)) {
            return row;
        }
    }
    explain_unknown(section, key, problem);
    return NULL;
}
