// A text as Unicode letters, in the form that the decoder prints: capitals, and single spaces.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

// All zero is empty. Release `at` with free().
typedef struct {
    uint32_t *at;
    size_t count;
    size_t capacity;
} Letters;

// Appends UTF-8, without a space at the start or after a space. Returns how many letters did not
// fit within `limit`.
size_t letters_append(Letters *letters, const char *text, size_t limit);

// A view of a part, which must not be released or appended to. It is cut to what there is.
Letters letters_part(const Letters *letters, size_t start, size_t count);
Letters letters_trimmed(const Letters *letters);

// How many letters of a UTF-8 text are not spaces.
size_t letters_visible(const char *text);

void letters_print(const Letters *letters, FILE *out);
