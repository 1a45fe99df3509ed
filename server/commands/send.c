// `brass send`: keys a text, and ends.
#include <ctype.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/memory.h"
#include "server/commands/commands.h"
#include "server/config/configuration.h"
#include "server/keyer/render.h"
#include "server/keyer/sender.h"
#include "server/keyer/type_ahead.h"
#include "server/skimmer/skim_tables.h"
#include "server/system/log.h"
#include "server/text/text_file.h"

enum {
    MAX_TEXT_BYTES = 1 << 20,
    MAX_PARIS = 1000,
    GROUP_SYMBOLS = 5,
};

typedef struct {
    Configuration configuration;
    const char *file;
    int paris;
    bool all_symbols;
    const char **words; // the arguments that are text
    size_t word_count;
    Alphabet *alphabet;
    char text[MAX_TEXT_BYTES + 1];
    size_t text_bytes;
} Send;

// As options_parse().
static bool parse(Send *send, int argc, char **argv, int *status) {
    const Option own[] = {
        {"file", "FILE", "send this text file", .text = &send->file},
        {"paris", "N", "send PARIS N times: at N WPM, that takes a minute", .integer = &send->paris,
         .min = 1, .max = MAX_PARIS},
        {"all-symbols", NULL, "send the whole alphabet, in groups of five",
         .flag = &send->all_symbols},
    };
    size_t later_count = 0;
    send->words = allocate((size_t)argc + 1, sizeof *send->words);
    const Usage usage = {
        .command = "send",
        .summary = "Keys a transmitter with TEXT, or with standard input if there is none or it is "
                   "'-'.\nWrite prosigns as <SK>. Ctrl-C stops at once.",
        .operand_name = "TEXT",
        .operand = send->words,
        .operand_optional = true,
        .later_operands = send->words + 1,
        .later_count = &later_count,
        .options = own,
        .option_count = COUNT_OF(own),
    };
    if (!configuration_parse(&send->configuration, CONFIGURE_SEND, usage, argc, argv, status)) {
        return false;
    }
    send->word_count = send->words[0] ? 1 + later_count : 0;
    if (!send->configuration.settings.keyer.output) {
        *status = options_refuse("send", "send needs --keyer, such as serial:/dev/ttyUSB0");
    } else if ((send->word_count > 0) + !!send->file + !!send->paris + send->all_symbols > 1) {
        *status =
            options_refuse("send", "give only one of TEXT, --file, --paris and --all-symbols");
    }
    return *status == EXIT_DONE;
}

// A run of white space is one word gap.
static bool add_byte(Send *send, char byte, Problem *problem) {
    bool space = isspace((unsigned char)byte);
    if (space && (send->text_bytes == 0 || send->text[send->text_bytes - 1] == ' ')) {
        return true;
    }
    if (byte == '\0') {
        return problem_set(problem, "the input is not plain text; give it as UTF-8");
    }
    if (send->text_bytes == MAX_TEXT_BYTES) {
        return problem_set(problem, "the text is longer than 1 MiB; send it in parts");
    }
    send->text[send->text_bytes++] = space ? ' ' : byte;
    return true;
}

static bool add_text(Send *send, const char *text, Problem *problem) {
    while (*text) {
        if (!add_byte(send, *text++, problem)) {
            return false;
        }
    }
    return true;
}

static bool add_words(const char *words, void *send, Problem *problem) {
    return add_text(send, words, problem) && add_byte(send, ' ', problem);
}

static bool add_standard_input(Send *send, Problem *problem) {
    if (isatty(STDIN_FILENO)) {
        log_line("type the text; Ctrl-D on an empty line sends it");
    }
    for (int byte; (byte = getchar()) != EOF;) {
        if (!add_byte(send, (char)byte, problem)) {
            return false;
        }
        if (send->text_bytes == 3 && memcmp(send->text, "\xEF\xBB\xBF", 3) == 0) {
            send->text_bytes = 0; // a byte-order mark
        }
    }
    return !ferror(stdin) || problem_set(problem, "cannot read the input: %s", strerror(errno));
}

static bool add_all_symbols(Send *send, Problem *problem) {
    size_t count = 0;
    const Symbol *symbols = alphabet_symbols(send->alphabet, &count);
    bool added = true;
    for (size_t i = 0; added && i < count; i++) {
        const char *text = symbols[i].text;
        size_t length = 0;
        bool whole = alphabet_match(send->alphabet, text, &length) && !text[length];
        char typed[SYMBOL_MAX_BYTES + sizeof "<> "];
        (void)snprintf(typed, sizeof typed, whole ? "%s%s" : "<%s>%s", text,
                       (i + 1) % GROUP_SYMBOLS == 0 ? " " : "");
        added = add_text(send, typed, problem);
    }
    return added;
}

static bool gather(Send *send, Problem *problem) {
    if (send->all_symbols) {
        return add_all_symbols(send, problem);
    }
    if (send->file && strcmp(send->file, "-") != 0) {
        return text_file_parse(send->file, add_words, send, problem);
    }
    bool dash = send->word_count == 1 && strcmp(send->words[0], "-") == 0;
    size_t count = send->word_count + (size_t)send->paris;
    if (dash || count == 0) {
        return add_standard_input(send, problem);
    }
    bool added = true;
    for (size_t i = 0; added && i < count; i++) {
        added = add_words(send->paris ? "PARIS" : send->words[i], send, problem);
    }
    return added;
}

static bool send_text(Send *send, Problem *problem) {
    const Settings *settings = &send->configuration.settings;
    send->alphabet = skim_tables_read_alphabet(settings->decoding.alphabet, problem);
    if (!send->alphabet || !gather(send, problem)) {
        return false;
    }
    if (send->text_bytes == 0) {
        return problem_set(problem, "there is nothing to send; give some text");
    }
    send->text[send->text_bytes - (send->text[send->text_bytes - 1] == ' ')] = '\0';
    if (!text_check(send->alphabet, send->text, problem)) {
        return false;
    }
    // A player that has gone, or a full disk, is an error of the write.
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    return render_suits(&settings->keyer)
               ? render_text(&settings->keyer, send->alphabet, send->text, problem)
               : sender_run(&settings->keyer, send->alphabet, send->text, log_line, problem);
}

int send_command(int argc, char **argv) {
    Send *send = allocate(1, sizeof *send);
    int status = EXIT_DONE;
    Problem problem;
    if (parse(send, argc, argv, &status) && !send_text(send, &problem)) {
        status = log_failure(&problem);
    }
    configuration_release(&send->configuration);
    if (send->alphabet) {
        alphabet_destroy(send->alphabet);
    }
    free(send->words);
    free(send);
    return status;
}
