// Times of day as text. Times count milliseconds from 1970.
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>
#include <time.h>

struct tm utc_parts(int64_t utc_ms);

typedef struct {
    char text[40];
} UtcText;

// "2026-03-01T12:34:56.789Z"
UtcText utc_format(int64_t utc_ms);
json_t *utc_json(int64_t utc_ms);

// Takes that form, or one that stops after the day, the minute or the second.
bool utc_parse(const char *text, int64_t *utc_ms);
