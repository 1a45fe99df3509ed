#include "server/config/configuration.h"

#include <string.h>
#include <strings.h>

#include "server/system/exit_status.h"
#include "server/system/log.h"

// The command line. It is parsed once to find the file, and again over each receiver's settings.
typedef struct {
    Purpose purpose;
    Usage usage;
    int argc;
    char **argv;
    const char *config_path;
    const char *receiver_name;
} Flags;

static const char *const CONFIG_HELP[] = {
    [CONFIGURE_SERVE] = "an INI file, which the other options override",
    [CONFIGURE_REPLAY] = "an INI file, for its [decoding]",
    [CONFIGURE_SEND] = "an INI file, for its [keyer], [rig] and alphabet",
};

static bool takes_flag(Purpose purpose, const Setting *row) {
    return row->flag &&
           (purpose == CONFIGURE_SERVE || (purpose == CONFIGURE_REPLAY ? row->replay : row->send));
}

static bool apply_flags(Flags *flags, Settings *settings, size_t receiver, int *status) {
    Option options[TABLE_MAX_ROWS + 2] = {
        {"config", "FILE", CONFIG_HELP[flags->purpose], .text = &flags->config_path},
        {"receiver", "NAME", "run only this one of the file's receivers",
         .text = &flags->receiver_name},
    };
    size_t count = flags->purpose == CONFIGURE_SERVE ? 2 : 1;
    for (const Setting *row = SETTING_TABLE; row < SETTING_TABLE + SETTING_COUNT; row++) {
        if (takes_flag(flags->purpose, row)) {
            options[count++] = setting_option(row, settings, receiver);
        }
    }
    Usage usage = flags->usage;
    if (flags->purpose == CONFIGURE_REPLAY) {
        usage.operand = &settings->receivers[receiver].input.path;
    }
    usage.shared_options = options;
    usage.shared_option_count = count;
    return options_parse(&usage, flags->argc, flags->argv, status);
}

// So that a command is not stopped by a section that it does not use.
static void drop_unused(Settings *settings, Purpose purpose) {
    if (purpose != CONFIGURE_SERVE) {
        settings->receiver_count = 0;
        settings->outputs = OUTPUT_DEFAULTS;
    }
    if (purpose == CONFIGURE_REPLAY) {
        settings->keyer = KEYER_DEFAULTS;
    }
}

// With a broker and no receiver, there is nothing to publish, so it subscribes.
static void imply_hub(Settings *settings) {
    OutputSettings *outputs = &settings->outputs;
    outputs->mqtt_hub |= settings->receiver_count == 0 && outputs->mqtt && outputs->mqtt[0];
}

static bool read_file(Configuration *configuration, const char *path) {
    configuration->settings = settings_default();
    configuration->path = path;
    configuration->file = path ? config_file_read(path, &configuration->settings, log_line) : NULL;
    return !path || configuration->file;
}

void configuration_blame(const Configuration *configuration, const void *field,
                         const Problem *problem) {
    const Setting *setting = setting_of_field(&configuration->settings, field);
    int line = config_file_line(configuration->file, field);
    if (line > 0 && setting) {
        log_line("%s:%d: %s: %s", configuration->path, line, setting->key, problem->text);
    } else if (line > 0) {
        log_line("%s:%d: %s", configuration->path, line, problem->text);
    } else if (setting) {
        log_line("%s: [%s] %s: %s", configuration->path, setting->section, setting->key,
                 problem->text);
    } else {
        log_line("%s: %s", configuration->path, problem->text);
    }
}

bool configuration_read(Configuration *configuration, const char *path) {
    if (!read_file(configuration, path)) {
        return false;
    }
    imply_hub(&configuration->settings);
    Problem problem;
    const void *field = NULL;
    bool valid = settings_check(&configuration->settings, &field, &problem);
    if (!valid) {
        configuration_blame(configuration, field, &problem);
    }
    return valid;
}

// Returns the exit status. A mistake that the file has by itself is the file's; others, the flags'.
static int check(Configuration *configuration, const Settings *from_file, const char *command) {
    const Settings *settings = &configuration->settings;
    Problem problem;
    const void *field = NULL;
    if (settings_check(settings, &field, &problem)) {
        return EXIT_DONE;
    }
    Problem file_problem;
    const void *file_field = NULL;
    if (configuration->file && !settings_check(from_file, &file_field, &file_problem) &&
        strcmp(problem.text, file_problem.text) == 0) {
        ptrdiff_t offset = (const char *)file_field - (const char *)from_file;
        configuration_blame(configuration, (const char *)settings + offset, &problem);
        return EXIT_FAILED;
    }
    const Setting *setting = setting_of_field(settings, field);
    return setting && setting->flag
               ? options_refuse(command, "--%s: %s", setting->flag, problem.text)
               : options_refuse(command, "%s", problem.text);
}

static bool keep_only_receiver(Settings *settings, const char *name, Problem *problem) {
    for (size_t i = 0; i < settings->receiver_count; i++) {
        if (settings->receivers[i].name && strcasecmp(settings->receivers[i].name, name) == 0) {
            settings->receivers[0] = settings->receivers[i];
            settings->receiver_count = 1;
            return true;
        }
    }
    return problem_set(problem, "--receiver needs a --config file with [receiver %s]", name);
}

// `given` holds the flags alone.
static bool choose_receivers(Settings *settings, const Flags *flags, const Settings *given,
                             Problem *problem) {
    if (flags->receiver_name) {
        return keep_only_receiver(settings, flags->receiver_name, problem);
    }
    if (given->receivers[0].input.path || settings->receiver_count == 0) {
        settings->receivers[0] = settings_default_receiver();
        settings->receiver_count = 1;
    }
    return settings->receiver_count == 1 || given->receivers[0].input.center_hz == 0 ||
           problem_set(problem, "--center would tune every receiver; choose one with --receiver");
}

bool configuration_parse(Configuration *configuration, Purpose purpose, Usage usage, int argc,
                         char **argv, int *status) {
    Flags flags = {.purpose = purpose, .usage = usage, .argc = argc, .argv = argv};
    Settings given = settings_default();
    if (!apply_flags(&flags, &given, 0, status)) {
        return false;
    }
    if (!read_file(configuration, flags.config_path)) {
        *status = EXIT_FAILED;
        return false;
    }
    Settings *settings = &configuration->settings;
    drop_unused(settings, purpose);
    Settings from_file = *settings;
    Problem problem;
    if (!choose_receivers(settings, &flags, &given, &problem)) {
        *status = options_refuse(usage.command, "%s", problem.text);
        return false;
    }
    for (size_t i = 0; i < settings->receiver_count; i++) {
        (void)apply_flags(&flags, settings, i, status);
    }
    if (from_file.receiver_count == 0 && !settings->receivers[0].input.path) {
        settings->receiver_count = 0;
        imply_hub(settings);
        imply_hub(&from_file);
    }
    if (purpose == CONFIGURE_SERVE && settings->receiver_count == 0 &&
        !settings->outputs.mqtt_hub) {
        settings->receivers[settings->receiver_count++].input.path = DEMO_SOURCE;
    }
    *status = check(configuration, &from_file, usage.command);
    return *status == EXIT_DONE;
}

void configuration_release(Configuration *configuration) {
    config_file_destroy(configuration->file);
}
