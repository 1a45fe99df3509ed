// Text and numbers into and out of JSON values.
#pragma once

#include <jansson.h>
#include <stdbool.h>

// Enough digits for a tenth of a hertz at 99 GHz, and few enough to hide binary rounding.
#define JSON_DUMP_FLAGS (JSON_COMPACT | JSON_REAL_PRECISION(12))

// Never NULL. If the text is not UTF-8, each byte outside ASCII becomes '?'.
json_t *json_text(const char *text);

// The same, but NULL for NULL or empty text, which json_pack() leaves out under "o*".
json_t *json_optional_text(const char *text);

// Rounded to a multiple of 1 / steps_per_unit. JSON has no NaN or infinity, so they become 0.
double json_round(double value, double steps_per_unit);

// A member's text; "" if it is absent or no string.
const char *json_get_text(const json_t *object, const char *key);

// A member's value; 0 if it is absent or no number.
double json_get_number(const json_t *object, const char *key);

// False if the member's text does not fit.
bool json_copy_text(const json_t *object, const char *key, char *text, size_t size);
