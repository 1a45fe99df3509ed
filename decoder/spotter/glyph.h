// A letter as the spotter keeps it, and what else it may have been.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "decoder/letter.h"

#define CALL_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/"

enum {
    CHARACTER_COUNT = sizeof(CALL_CHARACTERS) - 1,
    CHARACTER_SLOTS = 40, // padded for vector loops
    CODE_COUNT = 128,     // a code is a 1, then a bit for each element; 0 if it has more than six
    GLYPH_READINGS = 1 + LETTER_ALTERNATIVES,
};

// Stand-ins for the symbols that no call holds.
enum {
    MARK_CLOSE = '+', // <AR>, <KN>, <SK> and <BK>
    MARK_BREAK = '=', // also the full stop and the comma
    MARK_QUERY = '?',
    MARK_OTHER = '*',
};

// Chances are in 255ths, because thousands of channels each keep hundreds of these.
typedef struct {
    char character;                  // one of CALL_CHARACTERS, or a mark
    uint8_t codes[GLYPH_READINGS];   // the decoder's reading, then its alternatives
    uint8_t chances[GLYPH_READINGS]; // of each of those
    uint8_t space_chance;            // that the gap before it parts two words
    uint8_t gap_dits;                // that gap, up to 255, as if letters were usually spaced
    int8_t snr_db;                   // in 500 Hz
} Glyph;

// How Morse is misread. It never changes once it is set up.
typedef struct {
    char characters[CODE_COUNT];                   // what each code reads as
    uint8_t codes[CHARACTER_COUNT];                // the code of each call character
    float confusions[CODE_COUNT][CHARACTER_SLOTS]; // what was sent, if this code is wrong
} Spelling;

void spelling_init(Spelling *spelling);

// The position in CALL_CHARACTERS, or -1.
int character_index(char character);

Glyph glyph_from_letter(const Spelling *spelling, const Letter *letter, float gap_dits);

// The chance that the call character with this index was sent, and the same for all of them.
float glyph_chance(const Spelling *spelling, const Glyph *glyph, int index);
void glyph_chances(const Spelling *spelling, const Glyph *glyph, float chances[CHARACTER_SLOTS]);

// The chance that each call character would fall apart into these two.
void glyph_split_chances(const Spelling *spelling, const Glyph *first, const Glyph *second,
                         float chances[CHARACTER_SLOTS]);

// Whether it is strong enough, and the decoder sure enough, to be taken as read.
bool glyph_is_clear(const Glyph *glyph);

// How often this symbol turns up in text of no meaning, where short ones abound.
float glyph_share(const Glyph *glyph);

// E, I, S, H or 5: what a decoder makes of clicks and data.
bool glyph_is_dits(const Glyph *glyph);

// The chance that nothing was sent here, and that a letter next to this one faded out.
float glyph_spurious_chance(const Glyph *glyph);
float glyph_loss_chance(const Glyph *glyph);

// The likelihoods of the gap between two glyphs, if a word ends there and if one runs on. Neither
// is ever 0: operators run words together and hesitate within them.
float gap_parts(const Glyph *before, const Glyph *after);
float gap_joins(const Glyph *before, const Glyph *after);
