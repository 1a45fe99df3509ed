// The latest copies, filed by frequency: a station's evidence outlives its channel.
#pragma once

#include "decoder/spotter/copy.h"

enum {
    STORE_SHELVES = 16384, // each for 200 Hz; in a band over 3.2 MHz wide, frequencies share them
    SHELF_COPIES = 24,     // the oldest makes way
    STORE_MAX_NEAR = 2 * SHELF_COPIES,
};

typedef struct Shelf Shelf;

// All zero is an empty store.
typedef struct {
    Shelf *shelves[STORE_SHELVES]; // each is allocated at its first copy
} CopyStore;

void copy_store_release(CopyStore *store);

// Returns the stored copy, or NULL if another channel has given a better copy of the same sending.
Copy *copy_store_add(CopyStore *store, const Copy *copy);

// The other recent copies near a stored one's frequency, newest first. Returns their number.
size_t copy_store_near(const CopyStore *store, const Copy *copy, const Copy *near[STORE_MAX_NEAR]);
