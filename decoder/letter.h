// One decoded symbol, with what the decoder knows about it.
#pragma once

#include <stdbool.h>

#include "decoder/alphabet.h"

enum {
    LETTER_ALTERNATIVES = 2
};

typedef struct {
    const Symbol *symbol; // NULL where there is none
    float probability;    // 0 to 1
} Alternative;

typedef struct {
    const Symbol *symbol;
    float confidence; // 0 to 1: that this symbol was sent, with no element lost or gained
    Alternative alternatives[LETTER_ALTERNATIVES]; // other readings, likeliest first
    double start_s;          // key-down of its first element, from the start of the input
    double end_s;            // key-up of its last element
    bool starts_word;        // a space goes before it
    float space_probability; // 0 to 1: that the gap before it parts two words
    bool starts_over;        // it follows a pause, or another sender
    double freq_hz;          // the sender's carrier
    float wpm;               // the sender's speed
    float snr_db;            // this letter's key-down power over the noise in 500 Hz
} Letter;
