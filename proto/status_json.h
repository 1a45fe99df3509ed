// The messages in which a server describes itself.
#pragma once

#include <stdbool.h>

enum {
    PROTOCOL_VERSION = 1 // goes up only when a field is removed or changes its meaning
};

typedef enum {
    SOURCE_RUNNING,
    SOURCE_ENDED,
    SOURCE_FAILED,
} SourceState;

typedef struct {
    const char *version;     // of the program
    const char *source_name; // a file's name, or "demo"
    double rate_hz;
    double center_hz; // 0 if unknown
    bool audio;
    bool simulated;
    SourceState state;
} ServerStatus;

// Each gives one JSON object; release it with free().
char *hello_json(const ServerStatus *status);
char *status_json(const ServerStatus *status);
