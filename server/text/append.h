// Builds a message piece by piece in a buffer of fixed size.
#pragma once

#include <stddef.h>

// Adds to the string in `text`, whose buffer has `size` bytes. What does not fit is cut.
void text_append(char *text, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
