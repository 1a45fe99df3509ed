#include "proto/json_text.h"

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
