#include "server/commands/options.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/problem.h"
#include "proto/frequency.h"
#include "server/commands/commands.h"
#include "server/commands/log.h"

enum {
    HELP_COLUMN = 20,
    MAX_CHOICES_BYTES = 256,
};

// Counts through both tables; NULL after the last.
static const Option *option_at(const Usage *usage, size_t index) {
    if (index < usage->option_count) {
        return &usage->options[index];
    }
    index -= usage->option_count;
    return index < usage->shared_option_count ? &usage->shared_options[index] : NULL;
}

static const Option *find_option(const Usage *usage, const char *name, size_t length) {
    const Option *option = NULL;
    for (size_t i = 0; (option = option_at(usage, i)); i++) {
        if (strlen(option->name) == length && memcmp(option->name, name, length) == 0) {
            break;
        }
    }
    return option;
}

static void list_choices(const Option *option, char list[MAX_CHOICES_BYTES]) {
    list[0] = '\0';
    for (size_t i = 0; option->choices[i]; i++) {
        size_t used = strlen(list);
        (void)snprintf(list + used, MAX_CHOICES_BYTES - used, "%s%s", i ? ", " : "",
                       option->choices[i]);
    }
}

static void print_help(const Usage *usage) {
    printf("Usage: brass %s%s%s [OPTION]...\n\n%s\n\n", usage->command,
           usage->operand_name ? " " : "", usage->operand_name ? usage->operand_name : "",
           usage->summary);
    bool takes_frequency = false;
    const Option *option = NULL;
    for (size_t i = 0; (option = option_at(usage, i)); i++) {
        int width = printf("  --%s %s", option->name, option->value_name ? option->value_name : "");
        printf("%*s %s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 0, "", option->help);
        if (option->choice) {
            char list[MAX_CHOICES_BYTES];
            list_choices(option, list);
            printf("%*s one of: %s\n", HELP_COLUMN, "", list);
        }
        takes_frequency |= option->freq_hz != NULL;
    }
    printf("%-*s print this help\n", HELP_COLUMN, "  --help");
    if (takes_frequency) {
        puts("\nA frequency or rate is in Hz, or has a suffix: 7020k, 7.02M.");
    }
}

static bool store_choice(const Option *option, const char *value, Problem *problem) {
    for (int i = 0; option->choices[i]; i++) {
        if (strcasecmp(option->choices[i], value) == 0) {
            *option->choice = i;
            return true;
        }
    }
    char list[MAX_CHOICES_BYTES];
    list_choices(option, list);
    return problem_set(problem, "--%s takes one of %s, not '%s'", option->name, list, value);
}

static bool store_number(const Option *option, const char *value, Problem *problem) {
    double number = 0;
    if (option->freq_hz) {
        if (!frequency_parse(value, &number)) {
            return problem_set(problem,
                               "--%s takes a value such as 48000, 7020k or 7.02M, not '%s'",
                               option->name, value);
        }
    } else {
        char *end = NULL;
        number = strtod(value, &end);
        if (end == value || *end || (option->integer && number != floor(number))) {
            return problem_set(problem, "--%s takes a %snumber, not '%s'", option->name,
                               option->integer ? "whole " : "", value);
        }
    }
    if (!(number >= option->min && number <= option->max)) {
        return problem_set(problem, "--%s must be from %.15g to %.15g, not '%s'", option->name,
                           option->min, option->max, value);
    }
    if (option->integer) {
        *option->integer = (int)number;
    } else {
        *(option->freq_hz ? option->freq_hz : option->number) = number;
    }
    return true;
}

// Takes the option at `*index`, and moves past its value if that is a separate argument.
static bool take_option(const Usage *usage, int argc, char **argv, int *index, Problem *problem) {
    const char *argument = argv[*index];
    size_t length = strcspn(argument, "=");
    const Option *option = argument[1] == '-' ? find_option(usage, argument + 2, length - 2) : NULL;
    if (!option) {
        return problem_set(problem, "unknown option '%.*s'", (int)length, argument);
    }
    const char *value = argument[length] ? argument + length + 1 : NULL;
    if (option->flag) {
        *option->flag = true;
        return !value || problem_set(problem, "--%s takes no value", option->name);
    }
    if (!value && *index + 1 == argc) {
        return problem_set(problem, "--%s needs a value", option->name);
    }
    value = value ? value : argv[++*index];
    if (option->text) {
        *option->text = value;
        return true;
    }
    return option->choice ? store_choice(option, value, problem)
                          : store_number(option, value, problem);
}

bool options_parse(const Usage *usage, int argc, char **argv, int *status) {
    Problem problem;
    bool valid = true;
    bool options_ended = false;
    bool needs_operand = usage->operand_name != NULL;
    for (int i = 1; valid && i < argc; i++) {
        const char *argument = argv[i];
        if (options_ended || argument[0] != '-' || argument[1] == '\0') {
            valid = needs_operand || problem_set(&problem, "unexpected argument '%s'", argument);
            if (valid) {
                *usage->operand = argument;
                needs_operand = false;
            }
        } else if (strcmp(argument, "--") == 0) {
            options_ended = true;
        } else if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
            print_help(usage);
            *status = EXIT_DONE;
            return false;
        } else {
            valid = take_option(usage, argc, argv, &i, &problem);
        }
    }
    if (valid && needs_operand) {
        valid = problem_set(&problem, "%s needs a %s", usage->command, usage->operand_name);
    }
    *status = valid ? EXIT_DONE : options_refuse(usage->command, "%s", problem.text);
    return valid;
}

int options_refuse(const char *command, const char *format, ...) {
    Problem problem;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(problem.text, sizeof problem.text, format, arguments);
    va_end(arguments);
    log_line("%s; see 'brass %s --help'", problem.text, command);
    return EXIT_USAGE;
}
