// What a person wants from a replay: each station's text, then a table of spots.
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "proto/event.h"

// A longer replay is printed in parts, so nothing is lost and memory stays bounded.
enum {
    REPORT_MAX_STATIONS = 4096,
    REPORT_MAX_SPOTS = 8192,
    REPORT_MAX_TEXT_BYTES = 4 << 20,
};

typedef struct Report Report;

// `absolute`: the frequencies include a centre.
Report *report_create(bool absolute);
void report_destroy(Report *report);

// When full, it must be printed before the next event is added.
bool report_is_full(const Report *report);
void report_add(Report *report, const Event *event);

// Prints what was added since the last call, and forgets it.
void report_print(Report *report, FILE *out);
