// The words that operators send round a call, and what each says about it.
#pragma once

#include <stddef.h>

#include "decoder/spotter/glyph.h"

typedef enum {
    WORD_UNKNOWN,
    WORD_CALL,
    WORD_CQ,       // CQ, QRZ
    WORD_ACTIVITY, // TEST, POTA: a general call by itself, before or after the call
    WORD_TARGET,   // DX, NA: narrows a CQ, and means little without one
    WORD_DE,
    WORD_THANKS,  // TU
    WORD_UP,      // the station listens off its own frequency
    WORD_REPORT,  // 5NN, UR, GM: said to the station just named
    WORD_CLOSE,   // K, PSE, <KN>
    WORD_QUERY,   // ?, AGN
    WORD_TUNING,  // VVV
    WORD_BEACON,  // BCN
    WORD_LOCATOR, // JO62
    WORD_PLAIN,   // known, but it says nothing about a call
} WordKind;

enum {
    LEXICON_MAX_LENGTH = 8
};

typedef struct {
    WordKind kind;
    float chance; // that a word is this one and is read as these glyphs; 0 if none fits
} Meaning;

// The known word, report or locator that best explains the glyphs.
Meaning lexicon_look_up(const Spelling *spelling, const Glyph *glyphs, size_t count);
