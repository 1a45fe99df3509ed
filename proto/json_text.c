#include "proto/json_text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

enum {
    LAST_ASCII = 0x7F
};

json_t *json_text(const char *text) {
    json_t *string = json_string(text);
    if (string) {
        return string;
    }
    size_t length = strlen(text);
    char *ascii = allocate(length + 1, 1);
    for (size_t i = 0; i < length; i++) {
        ascii[i] = (unsigned char)text[i] > LAST_ASCII ? '?' : text[i];
    }
    string = json_string(ascii);
    free(ascii);
    return string;
}

json_t *json_optional_text(const char *text) {
    return text && text[0] ? json_text(text) : NULL;
}

double json_round(double value, double steps_per_unit) {
    // Adding 0 turns -0 into 0.
    double rounded = round(value * steps_per_unit) / steps_per_unit + 0.0;
    return isfinite(rounded) ? rounded : 0;
}

const char *json_get_text(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

double json_get_number(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}

bool json_copy_text(const json_t *object, const char *key, char *text, size_t size) {
    return (size_t)snprintf(text, size, "%s", json_get_text(object, key)) < size;
}
