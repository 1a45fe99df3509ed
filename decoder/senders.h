// Who has been heard on a channel, and which of them, or what stranger, is sending now.
#pragma once

#include "decoder/reader.h"

enum {
    KNOWN_SENDERS = 3, // a runner, and its last two callers
    STRANGER = -1,
};

typedef struct {
    Fist fist;
    double freq_hz;
    float power;   // key-down, on the stream's scale
    int64_t heard; // when it last keyed up; 0 if there is no such sender
    int slot;      // its place among the known ones, or STRANGER
} Sender;

typedef struct {
    Sender current;
    Sender known[KNOWN_SENDERS];
} Senders;

typedef struct {
    Reading reading;
    int slot;      // whose it is
    bool follows;  // it carries on from the current sender's last letter
    bool doubtful; // it may look different once more has been heard
} Choice;

// The best reading of a stretch. False if there is nothing to read.
bool senders_choose(const Senders *senders, Reader *reader, const Stretch *stretch, Choice *choice);

// Makes the sender of a choice the current one. Returns whether that is who was heard last.
bool senders_adopt(Senders *senders, const Choice *choice);

// The current sender has proved to be Morse.
void senders_remember(Senders *senders);
