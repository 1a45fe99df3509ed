// One hearing of what may be a call, with what was sent round it.
#pragma once

#include "decoder/spotter/words.h"

enum {
    COPY_MAX_GLYPHS = 18
};

typedef enum {
    CUE_CQ = 1 << 0,        // after CQ or QRZ
    CUE_ACTIVITY = 1 << 1,  // after TEST or the like, or after CQ and a name
    CUE_INVITES = 1 << 2,   // before TEST, UP or QRZ
    CUE_THANKS = 1 << 3,    // after TU, and not before an exchange
    CUE_DE = 1 << 4,        // after DE
    CUE_ALONE = 1 << 5,     // the over holds nothing else
    CUE_ANSWERED = 1 << 6,  // before a report or a question, so it is the other station's call
    CUE_ADDRESSED = 1 << 7, // before DE
    CUE_TUNING = 1 << 8,    // after VVV
    CUE_BEACON = 1 << 9,    // next to BCN or BEACON
    CUE_LOCATOR = 1 << 10,  // before a locator
    CUE_DOUBTFUL = 1 << 11, // the words before it may be another sender's
    CUE_REPEATED = 1 << 12, // straight after itself
    CUE_CLOSES = 1 << 13,   // before K, <AR> or the like
} Cue;

typedef struct {
    // The call and the stray letters next to it, which may be its own.
    Glyph glyphs[COPY_MAX_GLYPHS];
    uint8_t count;
    uint8_t gap_after_dits; // after the last glyph, up to 255
    bool ends_in_word;      // the last glyph makes sense by itself, as K does
    unsigned cues;          // a set of Cue
    CallText reading;       // the call as read, which need not have the shape of one
    CallText guess;         // the likeliest call, given the other copies
    Sending sending;        // of the call; its power is the mean over the sender's last words
} Copy;
