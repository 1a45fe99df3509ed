// `brass check-config`: finds the mistakes in an INI file, without opening a radio or a port.
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "server/commands/commands.h"
#include "server/config/configuration.h"
#include "server/skimmer/skim_tables.h"
#include "server/system/log.h"

static bool check_file(const Configuration *configuration, const Setting *row,
                       const char *const *path) {
    if (!setting_names_file(row, *path) || access(*path, R_OK) == 0) {
        return true;
    }
    Problem problem;
    problem_set(&problem, "cannot read %s: %s; a relative path starts at this file's folder", *path,
                strerror(errno));
    configuration_blame(configuration, path, &problem);
    return false;
}

static bool check_files(Configuration *configuration) {
    Settings *settings = &configuration->settings;
    bool valid = true;
    for (const Setting *row = SETTING_TABLE; row < SETTING_TABLE + SETTING_COUNT; row++) {
        size_t count = setting_is_for_receiver(row) ? settings->receiver_count : 1;
        for (size_t i = 0; row->type == SETTING_READ_PATH && i < count; i++) {
            valid &= check_file(configuration, row, setting_field(row, settings, i));
        }
    }
    return valid;
}

static bool check_tables(const DecodingOptions *options) {
    Problem problem;
    SkimTables tables = {0};
    bool valid = skim_tables_load(&tables, options, &problem);
    skim_tables_release(&tables);
    if (!valid) {
        log_line("%s", problem.text);
    }
    return valid;
}

static void print_verdict(const char *path, const Settings *settings) {
    size_t count = settings->receiver_count;
    if (count > 0) {
        printf("%s is fine: %zu receiver%s\n", path, count, count == 1 ? "" : "s");
    } else {
        printf("%s is fine: no receiver, so Brass %s\n", path,
               settings->outputs.mqtt_hub ? "is a hub" : "plays the demo");
    }
}

int check_config_command(int argc, char **argv) {
    const char *path = NULL;
    const Option option = {"config", "FILE", "the same as FILE", .text = &path};
    const Usage usage = {
        .command = "check-config",
        .summary = "Checks an INI file, and the lists that it names. It opens no radio or port, so "
                   "a server may be running.",
        .operand_name = "FILE",
        .operand = &path,
        .operand_optional = true,
        .options = &option,
        .option_count = 1,
    };
    int status = EXIT_DONE;
    if (!options_parse(&usage, argc, argv, &status)) {
        return status;
    }
    if (!path) {
        return options_refuse(usage.command, "check-config needs a FILE");
    }
    Configuration configuration = {0};
    bool valid = configuration_read(&configuration, path) && check_files(&configuration) &&
                 check_tables(&configuration.settings.decoding);
    if (valid) {
        print_verdict(path, &configuration.settings);
    }
    configuration_release(&configuration);
    return valid ? EXIT_DONE : EXIT_FAILED;
}
