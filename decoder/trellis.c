// At each edge, every lane of the tree is scored at once.
#include "decoder/trellis.h"

#include <stdlib.h>

#include "common/memory.h"
#include "decoder/edges.h"

static const float CUT_OFF_SCORE = -1; // the least for a mark that may yet grow to any length

enum {
    USUAL_LANES = 4 * LANES // of the built-in alphabet, for which the loops are unrolled
};

static Origins origins_create(int lanes) {
    int *ticks = allocate(WAYS + MAX_EDGES, sizeof *ticks);
    float *rows = allocate((size_t)(WAYS + MAX_EDGES) * lanes, sizeof *rows);
    for (int i = 0; i < WAYS; i++) {
        ticks[i] = -MAX_LENGTH;
    }
    return (Origins){ticks + WAYS, rows + WAYS * lanes};
}

static void origins_destroy(Origins origins, int lanes) {
    free(origins.ticks - WAYS);
    free(origins.rows - WAYS * lanes);
}

Trellis *trellis_create(const Alphabet *alphabet) {
    Trellis *trellis = allocate(1, sizeof *trellis);
    tree_grow(&trellis->tree, alphabet);
    int lanes = trellis->tree.lanes;
    trellis->at_rise = origins_create(lanes);
    trellis->carry_on = origins_create(lanes);
    trellis->at_fall = allocate((size_t)MAX_EDGES * 2 * lanes, sizeof(float));
    return trellis;
}

void trellis_destroy(Trellis *trellis) {
    origins_destroy(trellis->at_rise, trellis->tree.lanes);
    origins_destroy(trellis->carry_on, trellis->tree.lanes);
    free(trellis->at_fall);
    free(trellis);
}

ALWAYS_INLINE void score_lengths(Trellis *trellis, const Fist *fist) {
    // Shares of each kind's usual length; for gaps between letters, of the word gap.
    static const float least[] = {0, 0.45F, 0, 0};
    static const float most[] = {2.3F, 2.1F, 2.6F, 1.7F};
    int stride = trellis->evidence->window->stride;
    for (int kind = DIT; kind <= LETTER_GAP; kind++) {
        Lengths *lengths = &trellis->lengths[kind];
        float usual = fist_length(fist, kind == LETTER_GAP ? WORD_GAP : kind) / (float)stride;
        int shortest = 1 + (int)smaller(least[kind] * usual, MAX_LENGTH - 3);
        int longest = lengths->longest = 1 + (int)smaller(most[kind] * usual, MAX_LENGTH - 3);
        int count = whole_lanes(longest + 2);
        float beyond = kind == LETTER_GAP ? fist_pause_score() : NEVER;
        fist_score(fist, kind, stride, count, lengths->scores);
        for (int i = 0; i < count; i++) {
            float score = lengths->scores[i];
            lengths->scores[i] = i < shortest ? NEVER : i > longest ? beyond : score;
        }
    }
    for (int kind = DIT; kind <= DAH; kind++) {
        int longest = trellis->cut_off[kind].longest = trellis->lengths[kind].longest;
        for (int i = 0; i < whole_lanes(longest + 2); i++) {
            trellis->cut_off[kind].scores[i] =
                larger(trellis->lengths[kind].scores[i], 2 * i < longest ? CUT_OFF_SCORE : NEVER);
        }
    }
}

ALWAYS_INLINE void fill_never(float *scores, int lanes) {
    for (int at = 0; at < lanes; at += LANES) {
        EACH_LANE(lane) {
            scores[at + lane] = NEVER;
        }
    }
}

// The best in each lane, over the segments that end at `tick`. Trying them all costs less than
// picking the likely ones.
ALWAYS_INLINE void arrive(float *restrict scores, int lanes, Origins origins, int count,
                          const Lengths *lengths, int tick, float gain) {
    fill_never(scores, lanes);
    for (int last = count - 1; tick - origins.ticks[last] <= lengths->longest; last -= WAYS) {
        float gains[WAYS];
        for (int way = 0; way < WAYS; way++) {
            gains[way] = score_of_length(lengths, tick - origins.ticks[last - way]) + gain;
        }
        for (int at = 0; at < lanes; at += LANES) {
            const float *restrict row = origins.rows + last * lanes + at;
            EACH_LANE(lane) {
                float best = row[lane] + gains[0];
                for (int way = 1; way < WAYS; way++) {
                    best = larger(best, row[lane - way * lanes] + gains[way]);
                }
                scores[at + lane] = larger(scores[at + lane], best);
            }
        }
    }
}

ALWAYS_INLINE void follow_letter(Trellis *trellis, int tick, float score) {
    int last = tick + trellis->lengths[LETTER_GAP].longest;
    for (int at = tick / LANES * LANES; at <= last; at += LANES) {
        float *restrict after = trellis->after_letter + at;
        const float *restrict gaps = trellis->gaps + LANES + at - tick;
        EACH_LANE(lane) {
            after[lane] = larger(after[lane], score + gaps[lane]);
        }
    }
}

ALWAYS_INLINE void add_rise(Trellis *trellis, int lanes, int tick) {
    int index = trellis->rise_count++;
    float *scores = trellis->at_rise.rows + index * lanes;
    float so_far = ticks_of(trellis->evidence->total)[tick];
    trellis->at_rise.ticks[index] = tick;
    arrive(scores, lanes, trellis->carry_on, trellis->fall_count, &trellis->lengths[ELEMENT_GAP],
           tick, -so_far);

    float root = larger(opening_score(trellis, tick), trellis->after_letter[tick]);
    int *paused = &trellis->paused_falls;
    while (*paused < trellis->fall_count &&
           tick - trellis->falls[*paused].tick > trellis->lengths[LETTER_GAP].longest) {
        ++*paused;
    }
    root = *paused > 0 ? larger(root, trellis->falls[*paused - 1].best_letter + fist_pause_score())
                       : root;
    float any = 0; // a mark that is no Morse may follow after any gap
    if (trellis->fall_count > 0) {
        const Fall *last = &trellis->falls[trellis->fall_count - 1];
        root = larger(root, last->best_junk + FIRST_LETTER);
        any = larger(any, larger(last->best_letter, last->best_junk));
    }
    // Set as a whole vector, since it is about to be read as one.
    EACH_LANE(lane) {
        float score = scores[lane];
        scores[lane] = lane == TREE_ROOT ? root - so_far : score;
    }
    float earlier = index > 0 ? trellis->rises[index - 1].best_start : NEVER;
    trellis->rises[index] = (Rise){tick, trellis->fall_count, larger(earlier, any - so_far)};
}

ALWAYS_INLINE void add_fall(Trellis *trellis, int lanes, int tick) {
    const Tree *tree = &trellis->tree;
    int index = trellis->fall_count++;
    float *scores = trellis->at_fall + 2 * index * lanes;
    float so_far = ticks_of(trellis->evidence->total)[tick];
    for (int kind = DIT; kind <= DAH; kind++) {
        arrive(scores + kind * lanes, lanes, trellis->at_rise, trellis->rise_count,
               mark_lengths(trellis, kind, tick), tick, so_far);
    }
    trellis->carry_on.ticks[index] = tick;
    float *restrict carry_on = trellis->carry_on.rows + index * lanes;
    for (int lane = 0; lane < lanes; lane++) {
        carry_on[lane] = scores[tree->stem[lane]];
    }
    Fall *fall = &trellis->falls[index];
    fall->tick = tick;
    fall->rises_before = trellis->rise_count;
    fall->letter = best_sum(scores, tree->ending, 2 * lanes);
    fall->junk = trellis->rises[trellis->rise_count - 1].best_start + so_far + JUNK;
    fall->best_letter = larger(fall->letter, index > 0 ? fall[-1].best_letter : NEVER);
    fall->best_junk = larger(fall->junk, index > 0 ? fall[-1].best_junk : NEVER);
    follow_letter(trellis, tick, fall->letter);
}

ALWAYS_INLINE void start(Trellis *trellis) {
    const Lengths *gaps = &trellis->lengths[LETTER_GAP];
    int first = trellis->evidence->first / LANES * LANES;
    fill_never(trellis->after_letter + first, trellis->evidence->window->count + 1 - first);
    fill_never(trellis->gaps, LANES);
    memcpy(trellis->gaps + LANES, gaps->scores, (gaps->longest + 1) * sizeof(float));
    fill_never(trellis->gaps + LANES + gaps->longest + 1, LANES);
    trellis->paused_falls = 0;
    trellis->rise_count = 0;
    trellis->fall_count = 0;
}

ALWAYS_INLINE void add_edges(Trellis *trellis, int lanes, const Edges *edges) {
    for (int i = 0; i < edges->count; i++) {
        int tick = edges->ticks[i];
        if (edges->turns[i] & MAY_FALL && trellis->rise_count > 0 &&
            trellis->fall_count < MAX_EDGES - 1) {
            add_fall(trellis, lanes, tick);
        }
        if (edges->turns[i] & MAY_RISE && trellis->rise_count < MAX_EDGES) {
            add_rise(trellis, lanes, tick);
        }
    }
    if (trellis->rise_count > 0) {
        add_fall(trellis, lanes, trellis->evidence->window->count);
    }
}

VECTORISED static void run_forwards(Trellis *trellis, const Fist *fist, const Edges *edges) {
    score_lengths(trellis, fist);
    start(trellis);
    if (trellis->tree.lanes == USUAL_LANES) {
        add_edges(trellis, USUAL_LANES, edges);
    } else {
        add_edges(trellis, trellis->tree.lanes, edges);
    }
}

void trellis_fill(Trellis *trellis, const Evidence *evidence, const Fist *fist,
                  bool follows_letter) {
    trellis->evidence = evidence;
    trellis->follows_letter = follows_letter;
    Edges edges;
    edges_find(&edges, evidence, fist_dit(fist) / (float)evidence->window->stride);
    run_forwards(trellis, fist, &edges);
}
