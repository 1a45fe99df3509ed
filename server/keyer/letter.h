// One letter or word gap as the keyer sends it, and how long its parts last.
#pragma once

#include "decoder/alphabet.h"
#include "proto/keying.h"

typedef struct {
    char code[SYMBOL_MAX_ELEMENTS + 1]; // such as ".-"; empty for a word gap
    SendingStyle style;
    double extra_gap_dits; // after it
} KeyedLetter;

typedef struct {
    int mark_count;
    double down_s[SYMBOL_MAX_ELEMENTS]; // from the letter's start, like the rest
    double up_s[SYMBOL_MAX_ELEMENTS];
    double end_s; // where the next letter may start
} LetterTimes;

LetterTimes letter_times(const KeyedLetter *letter);
