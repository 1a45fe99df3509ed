// Turns text as editors and web pages save it into the one form that the parsers read.
#pragma once

#include <stddef.h>

// Takes UTF-8, UTF-16, UTF-32 or Windows-1252. Gives UTF-8 with "\n" line ends, plain spaces and no
// invisible marks; release it with free(). NULL if the bytes are not text.
char *text_decode(const char *bytes, size_t size);
