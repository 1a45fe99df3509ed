// Cuts a channel's letters into words by their gaps and their sense, since spacing is often bad.
#pragma once

#include "decoder/spotter/call_prior.h"
#include "decoder/spotter/lexicon.h"
#include "decoder/spotter/sending.h"

enum {
    WORD_MAX_GLYPHS = CALL_MAX_LENGTH,
    WORDS_MAX_PENDING = 32, // letters not yet given out
};

typedef struct {
    WordKind kind;
    Glyph glyphs[WORD_MAX_GLYPHS];
    size_t count;
    CallText text;    // the glyphs' characters
    Sending sending;  // means over its letters
    bool starts_over; // the decoder saw a pause or another sender before it
} Word;

typedef void WordHandler(const Word *word, void *context);

// The best way to cut the letters up to and including one of them.
typedef struct {
    float score;   // its log-likelihood
    size_t length; // of its last word
    WordKind kind; // of its last word
} Cut;

// Set the first four fields, and zero the rest.
typedef struct {
    const Spelling *spelling;
    const CallPrior *prior;
    WordHandler *handler;
    void *context;
    Glyph glyphs[WORDS_MAX_PENDING];
    Sending sendings[WORDS_MAX_PENDING];
    bool starts_over[WORDS_MAX_PENDING];
    Cut cuts[WORDS_MAX_PENDING];
    size_t count;
    CallText last_call; // the owner may set it to a call that is likely to come again
} Words;

// Gives out the words that later letters can no longer change.
void words_add(Words *words, const Glyph *glyph, const Letter *letter);

// Gives out all the rest.
void words_flush(Words *words);
