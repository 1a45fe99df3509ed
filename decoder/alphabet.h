// The Morse alphabet, for receiving and for sending.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "common/problem.h"

enum {
    SYMBOL_MAX_ELEMENTS = 9,
    SYMBOL_MAX_BYTES = 15,
    ALPHABET_MAX_SYMBOLS = 128,
};

typedef struct {
    char text[SYMBOL_MAX_BYTES + 1];    // UTF-8, upper case: "A", "Ü", "CH", "<SK>", "="
    char code[SYMBOL_MAX_ELEMENTS + 1]; // such as ".-"
    float weight;                       // how often it is sent; a rare one needs more evidence
} Symbol;

typedef struct Alphabet Alphabet;

// ITU letters, figures and punctuation, accented letters, prosigns and the error sign.
Alphabet *alphabet_create(void);
void alphabet_destroy(Alphabet *alphabet);

// Adds or replaces symbols from the text of a user's table. On failure nothing changes.
// A line holds a symbol, its code and an optional weight: `Ü ..-- 0.3`.
bool alphabet_extend(Alphabet *alphabet, const char *table, Problem *problem);

// The symbols that can be received: no two share a code. Valid until the alphabet changes.
const Symbol *alphabet_symbols(const Alphabet *alphabet, size_t *count);

// The symbol to send for the start of `text`, in either case, or NULL. `length` gets its bytes.
// A symbol of several characters is written in brackets: `<CH>` is one symbol, `CH` is two.
const Symbol *alphabet_match(const Alphabet *alphabet, const char *text, size_t *length);
