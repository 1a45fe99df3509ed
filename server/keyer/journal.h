// The record of transmissions: who sent what, when, and how it ended. Each gets one line as it
// starts, which survives a crash, and one as it ends.
#pragma once

#include <stdbool.h>

#include "common/problem.h"
#include "server/system/log_function.h"

enum {
    JOURNAL_MAX_TEXT_BYTES = 4096
};

typedef struct Journal Journal;

// A NULL `path` is a file in the state folder; "off" writes only to `log`. NULL on failure.
Journal *journal_create(const char *path, LogFunction *log, Problem *problem);
void journal_destroy(Journal *journal);

// Starts a transmission, unless one is open. `way` is "text", "tune", "live" or "ptt".
void journal_begin(Journal *journal, const char *holder, const char *address, const char *way);
void journal_note_text(Journal *journal, const char *text);
void journal_note_key(Journal *journal, bool down, double at_s);

// Ends the open transmission, if there is one. `outcome` is "done" or a stop's name.
void journal_end(Journal *journal, const char *outcome);
