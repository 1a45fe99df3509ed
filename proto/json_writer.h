// Writes a flat JSON object straight into text. A busy band gives a thousand events a second, and
// building each in jansson took a tenth of the program's time.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    char *text;
    size_t size;
    size_t length; // beyond `size` once something has not fitted
} JsonWriter;

// Keys must need no escaping.

// As json_text(). A NULL or empty `text` is left out by the second.
void json_write_text(JsonWriter *writer, const char *key, const char *text);
void json_write_optional_text(JsonWriter *writer, const char *key, const char *text);

// As json_round(), to 1, 2 or 3 decimals. Zeros after the first decimal are left out.
void json_write_real(JsonWriter *writer, const char *key, double value, int decimals);
void json_write_count(JsonWriter *writer, const char *key, uint64_t value);
void json_write_true(JsonWriter *writer, const char *key);

// Closes the object, which must have a member. Returns its length, or 0 if it did not fit.
size_t json_write_end(JsonWriter *writer);
