#include "server/synth/fist.h"

const char *const FIST_NAMES[] = {
    "machine", "paddle", "straight", "bug", "farnsworth", "hand", NULL,
};

typedef struct {
    Range dah;
    Range letter_gap;
    Range word_gap_in_letter_gaps;
    Range weight;
    double dit_scatter;
    double dah_scatter;
    double gap_scatter;
    double sway;
} Habits;

static const Habits HABITS[] = {
    [FIST_MACHINE] = {{3, 3}, {3, 3}, {7.0 / 3, 7.0 / 3}, {0, 0}, 0, 0, 0, 0},
    [FIST_PADDLE] = {{3, 3}, {2.9, 3.9}, {2.1, 2.7}, {-0.1, 0.2}, 0, 0, 0.11, 0},
    [FIST_STRAIGHT] = {{2.7, 3.9}, {3.1, 4.4}, {2.2, 2.7}, {-0.2, 0.2}, 0.15, 0.14, 0.14, 0.1},
    [FIST_BUG] = {{3.8, 5.8}, {3.4, 4.8}, {2.2, 2.8}, {-0.25, 0.15}, 0.04, 0.17, 0.15, 0.03},
    [FIST_FARNSWORTH] = {{3, 3}, {5, 11}, {7.0 / 3, 7.0 / 3}, {0, 0}, 0, 0, 0, 0},
};

FistTiming fist_draw(FistKind *kind, double wpm, Random *random) {
    if (*kind == FIST_HAND) {
        *kind = FIST_PADDLE + random_index(random, FIST_BUG - FIST_PADDLE + 1);
    }
    const Habits *habits = &HABITS[*kind];
    FistTiming fist = {.wpm = wpm,
                       .dit_scatter = habits->dit_scatter,
                       .dah_scatter = habits->dah_scatter,
                       .gap_scatter = habits->gap_scatter,
                       .sway = habits->sway};
    fist.dah = random_in(random, habits->dah);
    fist.letter_gap = random_in(random, habits->letter_gap);
    fist.word_gap = fist.letter_gap * random_in(random, habits->word_gap_in_letter_gaps);
    fist.weight = random_in(random, habits->weight);
    return fist;
}
