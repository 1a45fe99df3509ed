// Dates with a time of day, as recording programs write them in names and tags.
#pragma once

#include <stdbool.h>
#include <time.h>

typedef struct {
    struct tm parts;
    double fraction_s;
    bool marked_utc; // by a Z
} TimeStamp;

// Anywhere in the text.
bool time_stamp_find(const char *text, TimeStamp *stamp);

// Since 1970; 0 if there is no such time. Local time is this machine's.
double time_stamp_seconds(const TimeStamp *stamp, bool utc);
