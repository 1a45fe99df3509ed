#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/memory.h"
#include "server/commands/commands.h"
#include "server/system/log.h"
#include "server/text/spelling.h"

static const struct {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *summary;
} COMMANDS[] = {
    {"replay", replay_command, "decode a recording, and print its text and spots"},
    {"serve", serve_command, "decode at real time, and serve a live web page"},
    {"send", send_command, "key a transmitter with text"},
    {"synth", synth_command, "write a simulated band, and what was sent on it"},
    {"devices", devices_command, "list the radios, and what they can be set to"},
    {"check-config", check_config_command, "find the mistakes in an INI file"},
};

static void print_help(FILE *stream) {
    (void)fputs("Usage: brass COMMAND [OPTION]...\n\n"
                "Brass decodes every Morse signal in a band at once, and spots the callsigns.\n\n",
                stream);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        (void)fprintf(stream, "  %-13s %s\n", COMMANDS[i].name, COMMANDS[i].summary);
    }
    (void)fputs(
        "  --help        print this help; 'brass COMMAND --help' lists a command's options\n"
        "  --version     print the version\n",
        stream);
}

static int refuse_unknown(const char *word) {
    Guess guess = spelling_start(word);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        spelling_offer(&guess, COMMANDS[i].name);
    }
    if (guess.best) {
        log_line("unknown command '%s'; try %s; see 'brass --help'", word, guess.best);
    } else if (access(word, F_OK) == 0) {
        log_line(
            "unknown command '%s'; to decode a recording, put replay before it; see 'brass --help'",
            word);
    } else {
        log_line("unknown command '%s'; see 'brass --help'", word);
    }
    return EXIT_USAGE;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_help(stderr);
        return EXIT_USAGE;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        print_help(stdout);
        return EXIT_DONE;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("brass " BRASS_VERSION);
        return EXIT_DONE;
    }
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (strcmp(argv[1], COMMANDS[i].name) == 0) {
            return COMMANDS[i].run(argc - 1, argv + 1);
        }
    }
    return refuse_unknown(argv[1]);
}
