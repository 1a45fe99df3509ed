// Holds letters back until their rhythm has shown them to be Morse, then lets them all through.
#pragma once

#include "decoder/letter.h"

enum {
    SQUELCH_LETTERS = 96 // held and passed; beyond it the newest are lost
};

typedef struct {
    Letter letters[SQUELCH_LETTERS]; // those passed, then those held
    int count;
    int passed;
    float credit;   // in nats: how much likelier Morse is than other keying
    float borrowed; // the part of it that this over has not earned
    bool open;      // passes every letter
} Squelch;

// `letter` is NULL for a mark that is no Morse.
void squelch_add(Squelch *squelch, const Letter *letter, float fit);

// Would letters with this fit open it, or keep it open?
bool squelch_would_pass(const Squelch *squelch, float fit);

// After a pause, a sender that has proved itself needs little more proof. A stranger needs it all.
void squelch_start_over(Squelch *squelch, bool proven, bool continues);

// A clean signal that starts from silence is likelier to be Morse than one out of a muddle.
void squelch_favour(Squelch *squelch);

// The channel has been silent for this long.
void squelch_rest(Squelch *squelch, float seconds);

// Forgets the letters passed.
void squelch_take(Squelch *squelch);
