// The best few of many things.
#pragma once

// All zero is an empty place, so only a score above 0 gets one.
typedef struct {
    float score;
    int index; // of the thing
} Ranked;

// `best` stays in order, the highest first.
static inline void rank(Ranked *best, int count, Ranked entry) {
    for (int i = 0; i < count; i++) {
        if (entry.score > best[i].score) {
            Ranked displaced = best[i];
            best[i] = entry;
            entry = displaced;
        }
    }
}
