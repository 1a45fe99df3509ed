// Text that waits to be keyed. Its end can be edited until the keyer has been given it.
#pragma once

#include <stdint.h>

#include "server/keyer/letter.h"

enum {
    TYPE_AHEAD_MAX_LETTERS = 4096
};

typedef struct {
    char typed[SYMBOL_MAX_BYTES + sizeof "<>"];
    KeyedLetter letter; // until it is fixed, a speed of 0 stands for the style's
    uint64_t end;       // the position after it
} TypedLetter;

// Start it zeroed. Positions count code points.
typedef struct {
    TypedLetter letters[TYPE_AHEAD_MAX_LETTERS]; // a ring of the unsent ones
    size_t first;
    size_t count;
    size_t fixed_count; // those that the keyer has
    uint64_t sent;      // the position of the first
} TypeAhead;

typedef struct {
    uint64_t at; // everything from this position on is replaced
    const char *text;
    double wpm;            // 0 follows the style
    double extra_gap_dits; // after each letter
} TextEdit;

// Fails on the first character that has no Morse code, and names it.
bool text_check(const Alphabet *alphabet, const char *text, Problem *problem);

// Takes the letter or space at the start of checked text, and returns its bytes.
size_t text_letter(const Alphabet *alphabet, const char *text, KeyedLetter *letter);

// On failure nothing changes.
bool type_ahead_edit(TypeAhead *queue, const Alphabet *alphabet, const TextEdit *edit,
                     Problem *problem);

// The next letter for the keyer, or NULL if there is none or the keyer has enough in hand.
const KeyedLetter *type_ahead_fix(TypeAhead *queue, const SendingStyle *style);

// The oldest fixed letter has been keyed. The result holds until the next edit.
const TypedLetter *type_ahead_advance(TypeAhead *queue);

void type_ahead_drop(TypeAhead *queue);

uint64_t type_ahead_fixed(const TypeAhead *queue);
uint64_t type_ahead_length(const TypeAhead *queue);

// As many whole letters as fit.
void type_ahead_unsent(const TypeAhead *queue, char *text, size_t size);
