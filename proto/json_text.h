// JSON strings from text that may not be UTF-8, such as a file name or a line of a downloaded list.
#pragma once

#include <jansson.h>

// Never NULL. If the text is not UTF-8, each byte outside ASCII becomes '?'.
json_t *json_text(const char *text);
