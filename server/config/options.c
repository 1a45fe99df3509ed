#include "server/config/options.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "server/system/exit_status.h"
#include "server/system/log.h"
#include "server/text/spelling.h"

enum {
    HELP_COLUMN = 26,
    MAX_LABEL_BYTES = 64,
};

static const char NEGATION[] = "--no-";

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

static void print_option(const Option *option) {
    int width = printf("  --%s %s", option->name, option->value_name ? option->value_name : "");
    printf("%*s %s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 0, "", option->help);
    if (option->choice) {
        char list[OPTION_CHOICES_BYTES];
        option_list_choices(option, list);
        printf("%*s one of: %s\n", HELP_COLUMN, "", list);
    }
}

static void print_help(const Usage *usage) {
    printf("Usage: brass %s", usage->command);
    if (usage->operand_name) {
        printf(usage->operand_optional ? " [%s%s]" : " %s%s", usage->operand_name,
               usage->later_operands ? "..." : "");
    }
    printf(" [OPTION]...\n\n%s\n\n", usage->summary);
    print_option(&(Option){.name = "help", .help = "print this help"});
    bool takes_frequency = false;
    const char *group = "";
    const Option *option = NULL;
    for (size_t i = 0; (option = option_at(usage, i)); i++) {
        if (option->group && strcmp(option->group, group) != 0) {
            group = option->group;
            printf("\n%s:\n", group);
        }
        print_option(option);
        takes_frequency |= option->freq_hz != NULL;
    }
    if (takes_frequency) {
        puts("\nA frequency or rate is in Hz, or has a suffix: 7020k, 7.02M.");
    }
}

static bool refuse_unknown(const Usage *usage, const char *label, Problem *problem) {
    Guess guess = spelling_start(label + strspn(label, "-"));
    const Option *option = NULL;
    for (size_t i = 0; (option = option_at(usage, i)); i++) {
        spelling_offer(&guess, option->name);
    }
    return guess.best ? problem_set(problem, "unknown option '%s'; try --%s", label, guess.best)
                      : problem_set(problem, "unknown option '%s'", label);
}

static const Option *find_negated(const Usage *usage, const char *label) {
    size_t prefix = strlen(NEGATION);
    const Option *option = strncmp(label, NEGATION, prefix) == 0
                               ? find_option(usage, label + prefix, strlen(label) - prefix)
                               : NULL;
    return option && option->flag ? option : NULL;
}

// Takes the option at `*index`, and moves past its value if that is a separate argument.
static bool take_option(const Usage *usage, int argc, char **argv, int *index, Problem *problem) {
    const char *argument = argv[*index];
    size_t length = strcspn(argument, "=");
    char label[MAX_LABEL_BYTES];
    (void)snprintf(label, sizeof label, "%.*s", (int)length, argument);
    const Option *plain = argument[1] == '-' ? find_option(usage, argument + 2, length - 2) : NULL;
    const Option *option = plain ? plain : find_negated(usage, label);
    if (!option) {
        return refuse_unknown(usage, label, problem);
    }
    const char *value = argument[length] ? argument + length + 1 : NULL;
    if (option->flag) {
        *option->flag = plain != NULL;
        return !value || problem_set(problem, "%s takes no value", label);
    }
    if (!value && *index + 1 == argc) {
        return problem_set(problem, "%s needs a value", label);
    }
    return option_store(option, label, value ? value : argv[++*index], problem);
}

static bool take_operand(const Usage *usage, const char *argument, size_t index, Problem *problem) {
    if (!usage->operand_name || (index > 0 && !usage->later_operands)) {
        return problem_set(problem, "unexpected argument '%s'%s%s", argument,
                           usage->operand_hint ? "; " : "",
                           usage->operand_hint ? usage->operand_hint : "");
    }
    if (index == 0) {
        *usage->operand = argument;
    } else {
        usage->later_operands[index - 1] = argument;
        *usage->later_count = index;
    }
    return true;
}

bool options_parse(const Usage *usage, int argc, char **argv, int *status) {
    Problem problem;
    bool valid = true;
    bool options_ended = false;
    size_t operand_count = 0;
    for (int i = 1; valid && i < argc; i++) {
        const char *argument = argv[i];
        if (options_ended || argument[0] != '-' || argument[1] == '\0') {
            valid = take_operand(usage, argument, operand_count++, &problem);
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
    if (valid && usage->operand_name && operand_count == 0 && !usage->operand_optional) {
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
