// A contact as a record of an ADI file, and the writing of that file.
#pragma once

#include "common/problem.h"
#include "server/robot/contact.h"

enum {
    ADIF_RECORD_BYTES = 2048 // holds any, since each detail is limited
};

typedef struct {
    Contact contact;
    int64_t start_utc_ms;
    int64_t end_utc_ms;
    double freq_hz; // left out if it is in no amateur band
} LogEntry;

// One line, without its end.
void adif_format(const LogEntry *entry, char record[ADIF_RECORD_BYTES]);

// Makes the file if need be, and writes nothing.
bool adif_check(const char *path, Problem *problem);

// Waits for the disk. On failure the file is left as it was.
bool adif_append(const char *path, const char *record, Problem *problem);
