// Turns the text of an option, from a flag or from a file, into its value.
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/memory.h"
#include "proto/frequency.h"
#include "server/config/options.h"
#include "server/text/append.h"

// Off and on, by turns.
static const char *const SWITCH_WORDS[] = {"no", "yes", "false", "true", "off", "on", "0", "1"};
static const char SIZE_PREFIXES[] = "kmgt";

void option_list_choices(const Option *option, char list[OPTION_CHOICES_BYTES]) {
    list[0] = '\0';
    for (size_t i = 0; option->choices[i]; i++) {
        text_append(list, OPTION_CHOICES_BYTES, "%s%s", i ? ", " : "", option->choices[i]);
    }
}

static bool store_switch(const Option *option, const char *value, Problem *problem) {
    for (size_t i = 0; i < COUNT_OF(SWITCH_WORDS); i++) {
        if (strcasecmp(SWITCH_WORDS[i], value) == 0) {
            *option->flag = i % 2;
            return true;
        }
    }
    return problem_set(problem, "takes yes or no, not '%s'", value);
}

static bool store_choice(const Option *option, const char *value, Problem *problem) {
    for (int i = 0; option->choices[i]; i++) {
        if (strcasecmp(option->choices[i], value) == 0) {
            *option->choice = i;
            return true;
        }
    }
    char list[OPTION_CHOICES_BYTES];
    option_list_choices(option, list);
    return problem_set(problem, "takes one of %s, not '%s'", list, value);
}

// 500M, "2 GB" or 1GiB.
static bool parse_size(const char *text, double *bytes) {
    char *unit = NULL;
    *bytes = strtod(text, &unit);
    bool has_number = unit != text;
    unit += strspn(unit, " ");
    const char *prefix = *unit ? strchr(SIZE_PREFIXES, tolower((unsigned char)*unit)) : NULL;
    if (prefix) {
        bool binary = tolower((unsigned char)unit[1]) == 'i';
        *bytes *= pow(binary ? 1024 : 1000, (double)(prefix - SIZE_PREFIXES + 1));
        unit += 1 + binary;
    }
    return has_number && (*unit == '\0' || strcasecmp(unit, "B") == 0);
}

static bool parse_number(const Option *option, const char *value, double *number,
                         Problem *problem) {
    if (option->freq_hz) {
        return (option->tuning ? frequency_read_tuning : frequency_read)(value, number, problem);
    }
    if (option->bytes) {
        return parse_size(value, number) ||
               problem_set(problem, "takes a size such as 500M or 2G, not '%s'", value);
    }
    char *end = NULL;
    *number = strtod(value, &end);
    return (end != value && !*end && (!option->integer || *number == floor(*number))) ||
           problem_set(problem, "takes a %snumber, not '%s'", option->integer ? "whole " : "",
                       value);
}

static bool store_number(const Option *option, const char *value, Problem *problem) {
    double number = 0;
    if (!parse_number(option, value, &number, problem)) {
        return false;
    }
    if (!(number >= option->min && number <= option->max)) {
        return problem_set(problem, "must be from %.15g to %.15g, not '%s'", option->min,
                           option->max, value);
    }
    if (option->integer) {
        *option->integer = (int)number;
    } else if (option->bytes) {
        *option->bytes = number;
    } else {
        *(option->freq_hz ? option->freq_hz : option->number) = number;
    }
    return true;
}

static bool store(const Option *option, const char *value, Problem *problem) {
    if (option->flag) {
        return store_switch(option, value, problem);
    }
    if (option->text) {
        *option->text = value;
        return !option->check || option->check(value, problem);
    }
    return option->choice ? store_choice(option, value, problem)
                          : store_number(option, value, problem);
}

bool option_store(const Option *option, const char *label, const char *value, Problem *problem) {
    Problem cause;
    return store(option, value, &cause) || problem_set(problem, "%s %s", label, cause.text);
}
