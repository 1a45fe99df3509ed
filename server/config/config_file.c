#include "server/config/config_file.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/memory.h"
#include "server/config/names.h"
#include "server/text/text_file.h"

enum {
    MAX_LINE_BYTES = 4096,
    MAX_NAME_BYTES = 32,
    MAX_ENTRIES = (TABLE_MAX_ROWS + 1) * SETTINGS_MAX_RECEIVERS, // no field is set twice
};

static const char BLANKS[] = " \t";

typedef struct {
    const void *field;
    int line;
    char *text; // to which the field may point
} Entry;

struct ConfigFile {
    size_t entry_count;
    Entry entries[MAX_ENTRIES];
};

typedef struct {
    ConfigFile *file;
    const char *path;
    Settings *settings;
    LogFunction *log;
    char *rest; // of the text; NULL at its end
    int line;
    int mistakes;
    bool awaiting_pair;   // inih has been given a line, and has not called back
    const char *section;  // NULL before the first
    bool section_refused; // so its keys are passed over
} Reading;

static void report(Reading *reading, const Problem *problem) {
    if (++reading->mistakes <= CONFIG_MAX_MISTAKES) {
        reading->log("%s:%d: %s", reading->path, reading->line, problem->text);
    }
}

static char *copy_of(const char *text) {
    size_t size = strlen(text) + 1;
    return memcpy(allocate(size, 1), text, size);
}

// Takes over `text`.
static const char *remember(Reading *reading, const void *field, char *text) {
    ConfigFile *file = reading->file;
    Entry *entry = &file->entries[file->entry_count++];
    entry->field = field;
    entry->line = reading->line;
    entry->text = text;
    return text;
}

static char *trim(char *text) {
    text += strspn(text, BLANKS);
    for (size_t end = strlen(text); end > 0 && isblank((unsigned char)text[end - 1]); end--) {
        text[end - 1] = '\0';
    }
    return text;
}

static bool is_plain_name(const char *name) {
    for (const char *letter = name; *letter; letter++) {
        if (!isalnum((unsigned char)*letter) && !strchr("-_.", *letter)) {
            return false;
        }
    }
    return strlen(name) <= MAX_NAME_BYTES;
}

static bool begin_receiver(Reading *reading, const char *name, Problem *problem) {
    Settings *settings = reading->settings;
    if (!is_plain_name(name)) {
        return problem_set(problem,
                           "a receiver's name is up to %d letters, digits, '-', '_' and '.', as in "
                           "[receiver 40m]",
                           MAX_NAME_BYTES);
    }
    for (size_t i = 0; i < settings->receiver_count; i++) {
        const char *const *other = &settings->receivers[i].name;
        if (!*name || !*other || strcasecmp(*other, name) == 0) {
            return problem_set(problem,
                               "there is a receiver on line %d; give each a name of its own, as in "
                               "[receiver 40m]",
                               config_file_line(reading->file, other));
        }
    }
    if (settings->receiver_count == SETTINGS_MAX_RECEIVERS) {
        return problem_set(problem, "over %d receivers; run the rest in another brass serve",
                           SETTINGS_MAX_RECEIVERS);
    }
    ReceiverOptions *receiver = &settings->receivers[settings->receiver_count++];
    *receiver = settings_default_receiver();
    receiver->name = remember(reading, &receiver->name, *name ? copy_of(name) : NULL);
    return true;
}

// inih tells of a section only with its first key, and never of its line.
static bool begin_section(Reading *reading, char *line, Problem *problem) {
    size_t last = strlen(line) - 1;
    if (line[last] != ']') {
        return problem_set(problem, "a section's line must end with ']'");
    }
    line[last] = '\0';
    char *name = trim(line + 1);
    const char *word = strsep(&name, " \t.:");
    const char *label = name ? trim(name) : "";
    reading->section = names_find_section(word, problem);
    if (!reading->section) {
        return false;
    }
    if (strcmp(reading->section, RECEIVER_SECTION) == 0) {
        return begin_receiver(reading, label, problem);
    }
    return !*label || problem_set(problem, "only a receiver has a name; write [%s]", word);
}

// inih itself would leave a '#' after a value in that value.
static char *without_comment(char *line) {
    for (char *at = line; *at; at++) {
        if (strchr(";#", *at) && (at == line || isblank((unsigned char)at[-1]))) {
            *at = '\0';
            break;
        }
    }
    return trim(line);
}

// Gives inih one line at a time, so that its number is known. Without its indent, a line does not
// continue the one before.
static char *next_line(char *buffer, int size, void *context) {
    Reading *reading = context;
    Problem problem;
    if (reading->awaiting_pair) {
        problem_set(&problem, "this line has no '='; write KEY = VALUE, or start a comment with #");
        report(reading, &problem);
        reading->awaiting_pair = false;
    }
    if (!reading->rest) {
        return NULL;
    }
    reading->line++;
    char *line = without_comment(strsep(&reading->rest, "\n"));
    buffer[0] = '\0';
    if (strlen(line) >= (size_t)size) {
        problem_set(&problem, "this line is over %d bytes; shorten it", size - 1);
        report(reading, &problem);
    } else if (*line == '[') {
        reading->section_refused = !begin_section(reading, line, &problem);
        if (reading->section_refused) {
            report(reading, &problem);
        }
    } else if (*line && !reading->section_refused) {
        memcpy(buffer, line, strlen(line) + 1);
        reading->awaiting_pair = true;
    }
    return buffer;
}

static char *unquoted(const char *value) {
    size_t length = strlen(value);
    bool quoted = length >= 2 && strchr("\"'", value[0]) && value[length - 1] == value[0];
    char *text = copy_of(value + quoted);
    text[quoted ? length - 2 : length] = '\0';
    return text;
}

// Takes over `path`. The file then means the same from whichever folder Brass is started.
static char *resolved(char *path, const char *config_path) {
    if (path[0] == '/') {
        return path;
    }
    const char *home = strncmp(path, "~/", 2) == 0 ? getenv("HOME") : NULL;
    const char *slash = strrchr(config_path, '/');
    size_t folder_bytes = home ? strlen(home) : slash ? (size_t)(slash + 1 - config_path) : 0;
    size_t size = folder_bytes + strlen(path) + 1;
    char *whole = allocate(size, 1);
    (void)snprintf(whole, size, "%.*s%s", (int)folder_bytes, home ? home : config_path,
                   home ? path + 1 : path);
    free(path);
    return whole;
}

static bool store_pair(Reading *reading, const char *key, const char *value, Problem *problem) {
    const Setting *setting = names_find_key(reading->section, key, problem);
    if (!setting) {
        return false;
    }
    size_t receiver = reading->settings->receiver_count - 1;
    const void *field = setting_field(setting, reading->settings, receiver);
    int earlier = config_file_line(reading->file, field);
    if (earlier > 0) {
        return problem_set(problem, "%s is already set on line %d; remove one of them", key,
                           earlier);
    }
    char *text = unquoted(value);
    if (setting_names_file(setting, text)) {
        text = resolved(text, reading->path);
    }
    Option option = setting_option(setting, reading->settings, receiver);
    // A key with no value keeps its default.
    return !*remember(reading, field, text) || option_store(&option, setting->key, text, problem);
}

static int take_pair(void *context, const char *section, const char *key, const char *value) {
    (void)section;
    Reading *reading = context;
    reading->awaiting_pair = false;
    Problem problem;
    if (!store_pair(reading, key, value, &problem)) {
        report(reading, &problem);
    }
    return 1;
}

ConfigFile *config_file_read(const char *path, Settings *settings, LogFunction *log) {
    Problem problem;
    char *text = text_file_read(path, &problem);
    if (!text) {
        log("%s", problem.text);
        return NULL;
    }
#ifdef HAVE_INI_MAX_LINE
    ini_max_line = MAX_LINE_BYTES;
#endif
    ConfigFile *file = allocate(1, sizeof *file);
    Reading reading = {.file = file, .path = path, .settings = settings, .log = log, .rest = text};
    // Whatever it objects to has been reported with its line.
    (void)ini_parse_stream(next_line, &reading, take_pair, &reading);
    free(text);
    if (reading.mistakes > CONFIG_MAX_MISTAKES) {
        log("%s has %d more mistakes", path, reading.mistakes - CONFIG_MAX_MISTAKES);
    }
    if (reading.mistakes > 0) {
        config_file_destroy(file);
        return NULL;
    }
    return file;
}

void config_file_destroy(ConfigFile *file) {
    for (size_t i = 0; file && i < file->entry_count; i++) {
        free(file->entries[i].text);
    }
    free(file);
}

int config_file_line(const ConfigFile *file, const void *field) {
    for (size_t i = 0; i < file->entry_count; i++) {
        if (file->entries[i].field == field) {
            return file->entries[i].line;
        }
    }
    return 0;
}
