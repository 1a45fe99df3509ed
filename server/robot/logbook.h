// Writes contacts to the ADIF file off the loop. One that cannot be written goes to the server's
// log, whole.
#pragma once

#include <limits.h>
#include <uv.h>

#include "server/robot/adif.h"
#include "server/system/log_function.h"

enum {
    LOGBOOK_MAX_WRITES = 2 // that wait for the disk; another one fails
};

// Set the first four. It must last until the loop has run out.
typedef struct {
    uv_loop_t *loop;
    LogFunction *log;
    void (*failed)(void *context);
    void *context;
    char path[PATH_MAX];
    int writes;
} Logbook;

// A NULL path is the file in the state folder. The cause of a failure is logged.
bool logbook_open(Logbook *logbook, const char *path);
void logbook_add(Logbook *logbook, const LogEntry *entry);
