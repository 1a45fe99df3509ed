// What a decoder writes down: letters with their times, strengths and spaces, and a draft.
#pragma once

#include "decoder/reader.h"
#include "decoder/squelch.h"

enum {
    DRAFT_LETTERS = 12
};

typedef struct {
    Squelch squelch; // holds the final letters
    Letter draft[DRAFT_LETTERS];
    int draft_count;
    double rate_hz;
    float floor;       // noise per sample
    double last_end_s; // of the last letter that the squelch passed
} Transcript;

void transcript_start(Transcript *transcript, double rate_hz);

double transcript_time_of(const Transcript *transcript, int64_t sample);
int64_t transcript_sample_at(const Transcript *transcript, double time_s);

// Hands a letter of a reading to the squelch.
void transcript_add(Transcript *transcript, const Reading *reading, int index, const Fist *fist,
                    bool new_sender);

// Puts spaces among the passed letters, from `first` on. It is done as late as can be, when most is
// known of the sender's spacing.
void transcript_space(Transcript *transcript, int first, const Fist *fist);

// The draft is what the squelch holds, then a reading's letters from `first` on.
void transcript_draft(Transcript *transcript, const Reading *reading, int first, int64_t until);
