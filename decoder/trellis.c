// Only the ticks where the evidence turns can be edges, so a clear signal costs very little.
// At each such edge, every lane of the tree is scored at once.
#include "decoder/trellis.h"

#include <math.h>
#include <stdlib.h>

#include "common/memory.h"

// In nats: how much worse than the best place nearby an edge may be. More is slower and surer.
static const float EDGE_MARGIN = 2;
static const float EDGE_REACH_DITS = 0.4F;

Trellis *trellis_create(const Alphabet *alphabet) {
    Trellis *trellis = allocate(1, sizeof *trellis);
    tree_grow(&trellis->tree, alphabet);
    size_t scores = (size_t)MAX_EDGES * trellis->tree.lanes;
    trellis->at_rise = allocate(scores, sizeof(float));
    trellis->at_fall = allocate(2 * scores, sizeof(float));
    trellis->carry_on = allocate(scores, sizeof(float));
    return trellis;
}

void trellis_destroy(Trellis *trellis) {
    free(trellis->at_rise);
    free(trellis->at_fall);
    free(trellis->carry_on);
    free(trellis);
}

static void score_lengths(Trellis *trellis, const Fist *fist) {
    static const float least[] = {0, 0.45F, 0, 0};
    static const float most[] = {2.3F, 2.1F, 2.6F, 1.7F};
    int stride = trellis->evidence->window->stride;
    for (int kind = DIT; kind <= LETTER_GAP; kind++) {
        Lengths *lengths = &trellis->lengths[kind];
        float usual = fist_length(fist, kind == LETTER_GAP ? WORD_GAP : kind) / (float)stride;
        lengths->shortest = 1 + (int)smaller(least[kind] * usual, MAX_LENGTH - 2);
        lengths->longest = 1 + (int)smaller(most[kind] * usual, MAX_LENGTH - 2);
        fist_score(fist, kind, stride, whole_lanes(lengths->longest + 1), lengths->scores);
    }
}

ALWAYS_INLINE void raise_to(float *restrict best, const float *restrict from, float plus,
                            int lanes) {
    for (int at = 0; at < lanes; at += LANES) {
        EACH_LANE(lane) {
            best[at + lane] = larger(best[at + lane], from[at + lane] + plus);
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

ALWAYS_INLINE float best_sum(const float *scores, const float *chances, int count) {
    float best[LANES];
    fill_never(best, LANES);
    for (int at = 0; at < count; at += LANES) {
        EACH_LANE(lane) {
            best[lane] = larger(best[lane], scores[at + lane] + chances[at + lane]);
        }
    }
    return max_lanes(best);
}

ALWAYS_INLINE void add_rise(Trellis *trellis, int tick) {
    int lanes = trellis->tree.lanes;
    int index = trellis->rise_count++;
    float *scores = trellis->at_rise + index * lanes;
    float so_far = ticks_of(trellis->evidence->total)[tick];
    float root = opening_score(trellis, tick);
    fill_never(scores, lanes);
    for (int i = trellis->fall_count - 1; i >= 0; i--) {
        const Fall *fall = &trellis->falls[i];
        int gap = tick - fall->tick;
        if (gap > trellis->lengths[LETTER_GAP].longest) {
            root = larger(root, fall->best_letter + fist_pause_score());
            break;
        }
        root = larger(root, fall->letter + length_score(trellis, LETTER_GAP, gap));
        if (gap <= trellis->lengths[ELEMENT_GAP].longest) {
            raise_to(scores, trellis->carry_on + i * lanes,
                     length_score(trellis, ELEMENT_GAP, gap) - so_far, lanes);
        }
    }
    float any = 0; // a mark that is no Morse may follow after any gap
    if (trellis->fall_count > 0) {
        const Fall *last = &trellis->falls[trellis->fall_count - 1];
        root = larger(root, last->best_junk + FIRST_LETTER);
        any = larger(any, larger(last->best_letter, last->best_junk));
    }
    scores[TREE_ROOT] = root - so_far;
    float earlier = index > 0 ? trellis->rises[index - 1].best_start : NEVER;
    trellis->rises[index] = (Rise){tick, trellis->fall_count, larger(earlier, any - so_far)};
}

ALWAYS_INLINE void add_fall(Trellis *trellis, int tick) {
    const Tree *tree = &trellis->tree;
    int lanes = tree->lanes;
    int index = trellis->fall_count++;
    float *scores = trellis->at_fall + 2 * index * lanes;
    float so_far = ticks_of(trellis->evidence->total)[tick];
    int longest = max_int(trellis->lengths[DAH].longest, trellis->lengths[DIT].longest);
    fill_never(scores, 2 * lanes);
    for (int i = trellis->rise_count - 1; i >= 0 && tick - trellis->rises[i].tick <= longest; i--) {
        for (int kind = DIT; kind <= DAH; kind++) {
            float score = mark_score(trellis, kind, trellis->rises[i].tick, tick);
            if (score > NEVER) {
                raise_to(scores + kind * lanes, trellis->at_rise + i * lanes, score + so_far,
                         lanes);
            }
        }
    }
    float *restrict carry_on = trellis->carry_on + index * lanes;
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
}

enum {
    MAY_RISE = 1,
    MAY_FALL = 2
};

ALWAYS_INLINE void find_edges(const Evidence *evidence, int reach, int *restrict edges) {
    int count = evidence->window->count - evidence->first;
    Ticks flat; // the evidence, level beyond its ends
    float *total = ticks_of(flat);
    memcpy(total, ticks_of(evidence->total) + evidence->first, (count + 1) * sizeof *total);
    EACH_LANE(lane) {
        total[-1 - lane] = total[0];
        total[count + lane] = total[count];
        total[count + LANES + lane] = total[count];
    }
    for (int at = 0; at < count; at += LANES) {
        float lowest[LANES];
        float highest[LANES];
        memcpy(lowest, total + at, sizeof lowest);
        memcpy(highest, total + at, sizeof highest);
        for (int near = at - reach; near <= at + reach; near++) {
            EACH_LANE(lane) {
                lowest[lane] = smaller(lowest[lane], total[near + lane]);
                highest[lane] = larger(highest[lane], total[near + lane]);
            }
        }
        EACH_LANE(lane) {
            const float *here = total + at + lane;
            int even = ~lane & 1;
            int dip = (here[0] < here[-1]) & (here[0] <= here[1]);
            int top = (here[0] > here[-1]) & (here[0] >= here[1]);
            edges[at + lane] = ((here[0] < lowest[lane] + EDGE_MARGIN) & (dip | even)) * MAY_RISE +
                               ((here[0] > highest[lane] - EDGE_MARGIN) & (top | even)) * MAY_FALL;
        }
    }
}

VECTORISED static void run_forwards(Trellis *trellis, int reach) {
    const Evidence *evidence = trellis->evidence;
    int edges[MAX_TICKS + LANES];
    find_edges(evidence, reach, edges);
    trellis->rise_count = 0;
    trellis->fall_count = 0;
    for (int tick = evidence->first; tick < evidence->window->count; tick++) {
        int edge = edges[tick - evidence->first];
        if ((edge & MAY_FALL) && trellis->rise_count > 0 && trellis->fall_count < MAX_EDGES - 1) {
            add_fall(trellis, tick);
        }
        if ((edge & MAY_RISE) && trellis->rise_count < MAX_EDGES) {
            add_rise(trellis, tick);
        }
    }
    if (trellis->rise_count > 0) {
        add_fall(trellis, evidence->window->count);
    }
}

void trellis_fill(Trellis *trellis, const Evidence *evidence, const Fist *fist,
                  bool follows_letter) {
    trellis->evidence = evidence;
    trellis->follows_letter = follows_letter;
    score_lengths(trellis, fist);
    int reach = nearest_int(EDGE_REACH_DITS * fist_dit(fist) / (float)evidence->window->stride);
    run_forwards(trellis, min_int(max_int(reach, 1), LANES));
}
