// The one table of settings. It gives the INI keys, the flags and their help.
#pragma once

#include "server/config/options.h"
#include "server/config/settings.h"

// The section that may come once for each receiver.
#define RECEIVER_SECTION "receiver"

enum {
    TABLE_MAX_ROWS = 128
};

typedef enum {
    SETTING_SWITCH,
    SETTING_TEXT,
    SETTING_READ_PATH,  // in the file, relative to its folder
    SETTING_WRITE_PATH, // likewise, and need not exist
    SETTING_INTEGER,
    SETTING_NUMBER,
    SETTING_FREQUENCY,
    SETTING_SIZE,
    SETTING_CHOICE,
} SettingType;

typedef struct {
    const char *section;
    const char *key;
    const char *flag;       // without the dashes; NULL for a secret, which `ps` would show
    const char *value_name; // such as "FILE"; NULL for a switch
    const char *help;       // one short line
    SettingType type;
    bool replay;   // `brass replay` takes it too
    bool send;     // so does `brass send`
    bool tuning;   // as in Option
    size_t offset; // in Settings; for a receiver's setting, that of the first receiver
    double min;
    double max;
    const char *const *choices;         // ends with NULL
    TextCheck *check;                   // may be NULL
    bool (*is_word)(const char *value); // of a path: whether it is "off" or the like; may be NULL
} Setting;

// A section's rows are together.
extern const Setting SETTING_TABLE[];
extern const size_t SETTING_COUNT;

bool setting_is_for_receiver(const Setting *setting);

// Whether the setting is a path, and this value of it names a file.
bool setting_names_file(const Setting *setting, const char *value);

// `receiver` counts only for a receiver's setting.
void *setting_field(const Setting *setting, Settings *settings, size_t receiver);
Option setting_option(const Setting *setting, Settings *settings, size_t receiver);

// NULL if no row has that field.
const Setting *setting_of_field(const Settings *settings, const void *field);
