// Collects what each station near one frequency sends, and tells when they have all finished.
#pragma once

#include <stddef.h>

#include "proto/event.h"

enum {
    LISTENER_MAX_OVERS = 8, // further stations are passed over
    OVER_TEXT_BYTES = 1024, // likewise further text
};

typedef struct {
    uint32_t channel;
    double freq_hz;
    double wpm;
    double snr_db;
    double heard_s;             // its last letter
    char text[OVER_TEXT_BYTES]; // the final letters, and then the draft
    size_t final_bytes;
} Over;

typedef struct {
    double freq_hz;
    double reach_hz; // to either side
    size_t count;
    Over overs[LISTENER_MAX_OVERS];
} Listener;

// Whether it ends with K or the like.
bool over_hands_over(const Over *over);

void listener_start(Listener *listener, double freq_hz, double reach_hz);
bool listener_covers(const Listener *listener, const Event *event);
void listener_hear(Listener *listener, const Event *event, double now_s);

// Drops each over that is only the end of this text: a receiver may hear its own station.
void listener_drop_echo(Listener *listener, const char *sent);

// Whether some over is more than a stray letter or two.
bool listener_has_words(const Listener *listener);
bool listener_is_quiet(const Listener *listener, double now_s);

// NULL if there is none.
const Over *listener_longest(const Listener *listener);
