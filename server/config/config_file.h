// Reads the INI file into the settings, and remembers which line set what.
#pragma once

#include "server/config/table.h"

enum {
    CONFIG_MAX_MISTAKES = 20 // that are reported
};

typedef struct ConfigFile ConfigFile;

// Logs each mistake as "FILE:LINE: cause; fix", and then returns NULL. The settings' strings live
// as long as the result.
ConfigFile *config_file_read(const char *path, Settings *settings, LogFunction *log);
void config_file_destroy(ConfigFile *file);

// The line that set a member of the settings, or 0. A receiver's name gives its section's line.
int config_file_line(const ConfigFile *file, const void *field);
