// Edit distance: the fewest letters to change, add or drop to turn one text into another.
#pragma once

#include "server/expect/letters.h"

// The part of a copy that is most like a passage.
typedef struct {
    size_t errors;
    size_t start;
    size_t count;
} PassageMatch;

size_t compare_whole(const Letters *expected, const Letters *copy);
PassageMatch compare_find(const Letters *passage, const Letters *copy);

// Prints the first few stretches that differ, one text above the other.
void compare_print(const Letters *expected, const Letters *copy, FILE *out);
