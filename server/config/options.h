// Command-line options: one table gives both the parsing and --help.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "common/problem.h"

enum {
    OPTION_CHOICES_BYTES = 256
};

// Its problem continues the option's name: "takes ...".
typedef bool TextCheck(const char *text, Problem *problem);

// Set exactly one target. It keeps its value when the option is not given.
typedef struct {
    const char *name;           // without the dashes
    const char *value_name;     // such as "FILE"; NULL for a flag
    const char *help;           // one short line
    bool *flag;                 // target: takes no value; --no-NAME clears it
    const char **text;          // target: points into argv
    int *integer;               // target: from min to max
    double *number;             // target: from min to max
    double *freq_hz;            // target: from min to max, with a suffix such as k or M
    double *bytes;              // target: likewise, for a size
    int *choice;                // target: an index into choices
    const char *const *choices; // ends with NULL
    double min;
    double max;
    bool tuning;       // a frequency to tune to, so one that seems to lack its unit is refused
    TextCheck *check;  // of text; may be NULL
    const char *group; // the heading in --help; may be NULL
} Option;

typedef struct {
    const char *command;      // such as "replay"
    const char *summary;      // what it does, for --help
    const char *operand_name; // of the one operand, such as "FILE"; NULL if there is none
    const char **operand;     // target
    bool operand_optional;
    const char *operand_hint;    // what to write in place of an unexpected operand; may be NULL
    const char **later_operands; // target with room for argc; NULL if only one is taken
    size_t *later_count;         // target
    const Option *options;
    size_t option_count;
    const Option *shared_options; // a second table, for what several commands take; may be NULL
    size_t shared_option_count;
} Usage;

// True if the command should run. Otherwise it has printed the help or the mistake, and the command
// returns `status`.
bool options_parse(const Usage *usage, int argc, char **argv, int *status);

// Text is not copied. The problem starts with `label`.
bool option_store(const Option *option, const char *label, const char *value, Problem *problem);

// With commas between them.
void option_list_choices(const Option *option, char list[OPTION_CHOICES_BYTES]);

// Reports wrong usage that the table cannot express. Always EXIT_USAGE.
int options_refuse(const char *command, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
