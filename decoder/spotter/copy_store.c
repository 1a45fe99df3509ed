#include "decoder/spotter/copy_store.h"

#include <math.h>
#include <stdlib.h>

#include "common/memory.h"
#include "decoder/spotter/call_distance.h"

// Copies this close may be of one call. Wider follows drift, and mixes in more neighbours.
#define REACH_HZ 100.0
#define SHELF_HZ (2 * REACH_HZ)
// Longer adds up more of a weak station, and holds its old role against it for longer.
#define MEMORY_S 400.0

struct Shelf {
    Copy copies[SHELF_COPIES]; // unused ones have no glyphs
    size_t next;               // the oldest
};

static size_t shelf_index(double freq_hz) {
    return (size_t)llround(floor(freq_hz / SHELF_HZ)) % STORE_SHELVES;
}

void copy_store_release(CopyStore *store) {
    for (size_t i = 0; i < STORE_SHELVES; i++) {
        free(store->shelves[i]);
        store->shelves[i] = NULL;
    }
}

static size_t gather(const CopyStore *store, const Copy *copy, Copy **near) {
    size_t count = 0;
    size_t low = shelf_index(copy->sending.freq_hz - REACH_HZ);
    for (size_t side = 0; side < 2; side++) {
        Shelf *shelf = store->shelves[(low + side) % STORE_SHELVES];
        for (size_t i = 0; shelf && i < SHELF_COPIES; i++) {
            Copy *other = &shelf->copies[i];
            if (other != copy && other->count > 0 &&
                fabs(other->sending.freq_hz - copy->sending.freq_hz) <= REACH_HZ &&
                copy->sending.end_s - other->sending.end_s <= MEMORY_S) {
                near[count++] = other;
            }
        }
    }
    return count;
}

// Two channels that hear one sending share its noise, so they make one piece of evidence.
static bool is_same_sending(const Copy *a, const Copy *b) {
    return a->sending.start_s < b->sending.end_s && b->sending.start_s < a->sending.end_s &&
           calls_resemble(a->reading.text, b->reading.text);
}

Copy *copy_store_add(CopyStore *store, const Copy *copy) {
    Copy *near[STORE_MAX_NEAR];
    size_t count = gather(store, copy, near);
    for (size_t i = 0; i < count; i++) {
        if (is_same_sending(near[i], copy)) {
            if (near[i]->sending.power >= copy->sending.power) {
                return NULL;
            }
            near[i]->count = 0;
        }
    }
    Shelf **shelf = &store->shelves[shelf_index(copy->sending.freq_hz)];
    if (!*shelf) {
        *shelf = allocate(1, sizeof(Shelf));
    }
    Copy *stored = &(*shelf)->copies[(*shelf)->next];
    (*shelf)->next = ((*shelf)->next + 1) % SHELF_COPIES;
    *stored = *copy;
    return stored;
}

size_t copy_store_near(const CopyStore *store, const Copy *copy, const Copy *near[STORE_MAX_NEAR]) {
    Copy *found[STORE_MAX_NEAR];
    size_t count = gather(store, copy, found);
    for (size_t i = 0; i < count; i++) {
        size_t at = i;
        for (; at > 0 && near[at - 1]->sending.end_s < found[i]->sending.end_s; at--) {
            near[at] = near[at - 1];
        }
        near[at] = found[i];
    }
    return count;
}
