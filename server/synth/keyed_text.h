// Text to timed marks, with a machine's or a person's rhythm.
#pragma once

#include "common/problem.h"
#include "decoder/alphabet.h"
#include "server/synth/random.h"

// Lengths are in dits. A scatter is the deviation of a length's logarithm.
typedef struct {
    double wpm;         // by the word PARIS
    double dah;         // 3 by the book
    double letter_gap;  // 3 by the book
    double word_gap;    // 7 by the book
    double weight;      // added to each mark, and taken from the gap after it
    double dit_scatter; // of dits, and of the gaps within a letter
    double dah_scatter; // of dahs
    double gap_scatter; // of letter and word gaps
    double sway;        // the fraction by which the speed slowly rises and falls
} FistTiming;

typedef struct {
    double down_s;        // the key closes
    double up_s;          // the key opens
    const Symbol *symbol; // the letter that it is part of
    bool starts_word;     // first mark after a space, or of the text
    bool ends_letter;     // last mark of its letter
    size_t text_end;      // bytes of the text up to the end of its letter
} KeyedMark;

// A place in a text. It owns nothing, so it can be copied; the text and alphabet must outlive it.
typedef struct {
    const Alphabet *alphabet;
    const char *text;
    FistTiming fist;
    Random random;
    KeyedMark last;    // its symbol is NULL before the first mark
    size_t element;    // the next one in the last mark's letter
    double gap_from_s; // the end of the last mark, without its weight
} KeyedText;

// Timing by the book.
FistTiming fist_timing_perfect(double wpm);
double fist_timing_dit_s(const FistTiming *fist);

// Fails on the first character that has no Morse code.
bool keyed_text_check(const Alphabet *alphabet, const char *text, Problem *problem);

// The seed matters only to a fist with scatter.
KeyedText keyed_text_start(const Alphabet *alphabet, const char *text, const FistTiming *fist,
                           double start_s, uint64_t seed);

// False at the end of the text. Characters that have no code are passed over.
bool keyed_text_next(KeyedText *keying, KeyedMark *mark);
