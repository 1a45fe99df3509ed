// What simulated stations have to say: callsigns, talk and random groups.
#pragma once

#include "server/synth/station.h"

enum {
    WORDS_MAX_CALLS = 1 << 20, // a longer list is cut
    WORDS_PHRASE_BYTES = 128,
};

// Real callsigns to draw from. All zero is an empty pool.
typedef struct {
    char (*calls)[STATION_CALL_BYTES];
    size_t count;
} CallPool;

// Takes one call a line, and passes over other lines. Release `calls` with free().
CallPool words_read_calls(const char *text);

// Four in five come from the pool, if it has any. The rest are made up.
void words_call(const CallPool *pool, Random *random, char call[STATION_CALL_BYTES]);

// Turns a call into a portable or special-event one.
void words_unusual_call(Random *random, char call[STATION_CALL_BYTES]);

// A sentence of a contact. It has no CQ or DE, so nothing in it should be spotted as calling.
void words_sentence(Random *random, char phrase[WORDS_PHRASE_BYTES]);

// Groups of five letters and figures, which no knowledge of language helps to copy.
void words_groups(Random *random, char phrase[WORDS_PHRASE_BYTES]);

// Copies `pattern`, with `call` for each '#' and `other` for each '*'.
void words_fill(const char *pattern, const char *call, const char *other,
                char phrase[WORDS_PHRASE_BYTES]);
