// A command's settings: the defaults, then the INI file, then the flags.
#pragma once

#include "server/config/config_file.h"

typedef enum {
    CONFIGURE_SERVE,
    CONFIGURE_REPLAY, // one receiver, whose source is the operand; only [decoding] from the file
    CONFIGURE_SEND,   // no receiver, and none of the outputs
} Purpose;

// Start it zeroed, and do not move it.
typedef struct {
    Settings settings;
    const char *path; // of the file; NULL if there is none
    ConfigFile *file;
} Configuration;

// As options_parse(), with --config and the settings' flags added to the command's own. Release the
// configuration either way.
bool configuration_parse(Configuration *configuration, Purpose purpose, Usage usage, int argc,
                         char **argv, int *status);

// From the file at `path` alone. It logs what is wrong.
bool configuration_read(Configuration *configuration, const char *path);

// Logs a problem with a member of the settings, under the file's name and the line that set it.
void configuration_blame(const Configuration *configuration, const void *field,
                         const Problem *problem);

void configuration_release(Configuration *configuration);
