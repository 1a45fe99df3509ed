// Only the ticks where the evidence turns can be edges, so a clear signal costs very little.
// At each such edge, every lane of the tree is scored at once.
#include "decoder/trellis.h"

#include <math.h>
#include <stdlib.h>

#include "common/memory.h"

// In nats. For each of these, more is slower and surer. An edge is tried if the evidence there is
// within EDGE_MARGIN of the best nearby. A way to it is followed if within BEAM of the best way,
// and within TRAILING of the best so far that leaves the key up.
static const float EDGE_MARGIN = 2;
static const float BEAM = 3;
static const float TRAILING = 6;
static const float EDGE_REACH_DITS = 0.4F;
static const float SILENCE_DITS = 6; // from the marks already seen; further finds fainter ones
static const float KNOWN_GAIN = 3;   // a carrier with this power over its doubt is known anyway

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
    // Shares of each kind's usual length; for gaps between letters, of the word gap.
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

ALWAYS_INLINE void fill_never(float *scores, int lanes) {
    for (int at = 0; at < lanes; at += LANES) {
        EACH_LANE(lane) {
            scores[at + lane] = NEVER;
        }
    }
}

ALWAYS_INLINE void forget_ways(Ways *ways) {
    ways->count = 0;
    ways->best = NEVER / 2; // so that no impossible way is kept
}

ALWAYS_INLINE void add_way(Ways *ways, int row, float promise, float gain) {
    ways->rows[ways->count] = row;
    ways->gains[ways->count] = gain;
    ways->promises[ways->count] = promise + gain;
    ways->best = larger(ways->best, promise + gain);
    ways->count += promise + gain > ways->best - BEAM;
}

ALWAYS_INLINE void take_best(float *restrict scores, Ways *restrict ways,
                             const float *restrict rows, int lanes) {
    int count = 0;
    for (int way = 0; way < ways->count; way++) {
        ways->rows[count] = ways->rows[way];
        ways->gains[count] = ways->gains[way];
        count += ways->promises[way] > ways->best - BEAM;
    }
    fill_never(scores, lanes);
    for (int way = 0; way < count; way++) {
        const float *row = rows + ways->rows[way] * lanes;
        for (int at = 0; at < lanes; at += LANES) {
            EACH_LANE(lane) {
                scores[at + lane] = larger(scores[at + lane], row[at + lane] + ways->gains[way]);
            }
        }
    }
}

ALWAYS_INLINE float best_after_letter(const Trellis *trellis, int tick) {
    const float *ends = trellis->letter_ends + LANES + tick;
    const Lengths *gaps = &trellis->lengths[LETTER_GAP];
    int reach = min_int(whole_lanes(gaps->longest), whole_lanes(tick - trellis->evidence->first));
    return best_sum(ends - reach, trellis->gaps_backwards + MAX_LENGTH - reach, reach);
}

ALWAYS_INLINE void add_rise(Trellis *trellis, int tick) {
    int lanes = trellis->tree.lanes;
    int index = trellis->rise_count++;
    float *scores = trellis->at_rise + index * lanes;
    float so_far = ticks_of(trellis->evidence->total)[tick];
    Ways *ways = trellis->ways;
    forget_ways(ways);
    int earliest = tick - trellis->lengths[ELEMENT_GAP].longest;
    for (int i = trellis->fall_count - 1; i >= 0 && trellis->falls[i].tick >= earliest; i--) {
        add_way(ways, i, trellis->falls[i].promise,
                length_score(trellis, ELEMENT_GAP, tick - trellis->falls[i].tick) - so_far);
    }
    take_best(scores, ways, trellis->carry_on, lanes);

    float root = larger(opening_score(trellis, tick), best_after_letter(trellis, tick));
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
    scores[TREE_ROOT] = root - so_far;
    float earlier = index > 0 ? trellis->rises[index - 1].best_start : NEVER;
    trellis->rises[index] = (Rise){tick, trellis->fall_count, larger(earlier, any - so_far),
                                   larger(ways->best, root - so_far)};
}

ALWAYS_INLINE void add_fall(Trellis *trellis, int tick) {
    const Tree *tree = &trellis->tree;
    int lanes = tree->lanes;
    int index = trellis->fall_count;
    float *scores = trellis->at_fall + 2 * index * lanes;
    float so_far = ticks_of(trellis->evidence->total)[tick];
    Ways *ways = trellis->ways;
    for (int kind = DIT; kind <= DAH; kind++) {
        forget_ways(&ways[kind]);
        int earliest = tick - trellis->lengths[kind].longest;
        for (int i = trellis->rise_count - 1; i >= 0 && trellis->rises[i].tick >= earliest; i--) {
            add_way(&ways[kind], i, trellis->rises[i].promise,
                    mark_score(trellis, kind, trellis->rises[i].tick, tick) + so_far);
        }
    }
    float junk = trellis->rises[trellis->rise_count - 1].best_start + so_far + JUNK;
    if (larger(larger(ways[DIT].best, ways[DAH].best), junk) < trellis->lead - TRAILING) {
        return;
    }
    trellis->fall_count++;
    take_best(scores, &ways[DIT], trellis->at_rise, lanes);
    take_best(scores + lanes, &ways[DAH], trellis->at_rise, lanes);
    float *restrict carry_on = trellis->carry_on + index * lanes;
    for (int lane = 0; lane < lanes; lane++) {
        carry_on[lane] = scores[tree->stem[lane]];
    }
    Fall *fall = &trellis->falls[index];
    fall->tick = tick;
    fall->rises_before = trellis->rise_count;
    fall->letter = best_sum(scores, tree->ending, 2 * lanes);
    fall->promise = best_sum(carry_on, tree->onward, lanes);
    trellis->letter_ends[LANES + tick] = fall->letter;
    fall->junk = junk;
    trellis->lead = larger(trellis->lead, larger(fall->letter, junk));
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

// Where the carrier is unknown, far from any mark, every tick would do as an edge and none is one.
ALWAYS_INLINE void forget_silence(const Evidence *evidence, int reach, int *edges) {
    const float *keyed = ticks_of(evidence->keyed);
    int count = evidence->window->count;
    int last = evidence->first - reach;
    for (int tick = evidence->first; tick <= count + reach; tick++) {
        if (tick == count + reach || (tick < count && keyed[tick] > 0)) {
            int from = last + reach;
            int to = min_int(tick - reach, count);
            for (int i = from; i < to; i++) {
                float re = ticks_of(evidence->gain.re)[i];
                float im = ticks_of(evidence->gain.im)[i];
                edges[i - evidence->first] *=
                    re * re + im * im > KNOWN_GAIN * ticks_of(evidence->gain.doubt)[i];
            }
            last = tick;
        }
    }
}

VECTORISED static void run_forwards(Trellis *trellis, int reach, int silence) {
    const Evidence *evidence = trellis->evidence;
    int edges[MAX_TICKS + LANES];
    find_edges(evidence, reach, edges);
    forget_silence(evidence, silence, edges);
    for (int tick = evidence->first - LANES; tick <= evidence->window->count; tick++) {
        trellis->letter_ends[LANES + tick] = NEVER;
    }
    for (int gap = 1; gap <= whole_lanes(trellis->lengths[LETTER_GAP].longest); gap++) {
        trellis->gaps_backwards[MAX_LENGTH - gap] = length_score(trellis, LETTER_GAP, gap);
    }
    trellis->paused_falls = 0;
    trellis->lead = 0;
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
    float dit = fist_dit(fist) / (float)evidence->window->stride;
    int reach = nearest_int(EDGE_REACH_DITS * dit);
    run_forwards(trellis, min_int(max_int(reach, 1), LANES), nearest_int(SILENCE_DITS * dit));
}
