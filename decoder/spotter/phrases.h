// Finds the calls among a channel's words, and reads from their neighbours whose calls they are.
#pragma once

#include "decoder/spotter/copy.h"

enum {
    PHRASE_MAX_WORDS = 12
};

typedef void CopyHandler(Copy *copy, void *context);

// Set the first two fields, and zero the rest.
typedef struct {
    CopyHandler *handler;
    void *context;
    Word words[PHRASE_MAX_WORDS]; // the latest, oldest first
    size_t count;
    size_t judged; // the words before this one are done with
    size_t taken;  // the words before this one are in a copy, and must not count twice
} Phrases;

// Gives out a call once the words after it are known.
void phrases_add(Phrases *phrases, const Word *word);

// Nothing follows for now: gives out the calls that were waiting.
void phrases_flush(Phrases *phrases);
