#include "decoder/edges.h"

// For each of these, more is slower and surer.
static const float MARGIN = 2;        // nats by which an edge may be worse than the best nearby
static const float REACH_DITS = 0.4F; // what is nearby
static const float SILENCE_DITS = 6;  // from the marks already seen; further finds fainter ones
static const float KNOWN_GAIN = 3;    // a carrier with this power over its doubt is known anyway

// `turns` counts from the evidence's first tick.
ALWAYS_INLINE void find_turns(const Evidence *evidence, int reach, int *restrict turns) {
    int count = evidence->window->count - evidence->first;
    Ticks flat; // the evidence, level beyond its ends
    float *total = ticks_of(flat);
    memcpy(total, ticks_of(evidence->total) + evidence->first, (count + 1) * sizeof *total);
    float first = total[0];
    float last = total[count];
    EACH_LANE(lane) {
        total[lane - LANES] = first;
        total[count + lane] = last;
        total[count + LANES + lane] = last;
    }
    for (int at = 0; at < count; at += LANES) {
        float lowest[LANES];
        float highest[LANES];
        memcpy(lowest, total + at, sizeof lowest);
        memcpy(highest, total + at, sizeof highest);
        for (int away = 1; away <= reach; away++) {
            EACH_LANE(lane) {
                float before = total[at + lane - away];
                float after = total[at + lane + away];
                lowest[lane] = smaller(lowest[lane], smaller(before, after));
                highest[lane] = larger(highest[lane], larger(before, after));
            }
        }
        EACH_LANE(lane) {
            const float *here = total + at + lane;
            int even = ~lane & 1;
            int dip = (here[0] < here[-1]) & (here[0] <= here[1]);
            int top = (here[0] > here[-1]) & (here[0] >= here[1]);
            turns[at + lane] = ((here[0] < lowest[lane] + MARGIN) & (dip | even)) * MAY_RISE +
                               ((here[0] > highest[lane] - MARGIN) & (top | even)) * MAY_FALL;
        }
    }
}

// Where the carrier is unknown, far from any mark, every tick would do as an edge and none is one.
ALWAYS_INLINE void forget_silence(const Evidence *evidence, int reach, int *restrict turns) {
    const Gain *gain = &evidence->gain;
    int from = evidence->first;
    for (int run = 0; run <= evidence->run_count; run++) {
        bool last = run == evidence->run_count;
        int to = last ? evidence->window->count : evidence->runs[run].down - reach;
        for (int i = from; i < to; i++) {
            float re = ticks_of(gain->re)[i];
            float im = ticks_of(gain->im)[i];
            turns[i - evidence->first] *= re * re + im * im > KNOWN_GAIN * ticks_of(gain->doubt)[i];
        }
        from = last ? from : evidence->runs[run].up - 1 + reach;
    }
}

VECTORISED void edges_find(Edges *edges, const Evidence *evidence, float dit_ticks) {
    int *turns = edges->turns;
    find_turns(evidence, min_int(max_int(nearest_int(REACH_DITS * dit_ticks), 1), LANES), turns);
    forget_silence(evidence, nearest_int(SILENCE_DITS * dit_ticks), turns);
    int count = 0;
    int first = evidence->first;
    for (int i = 0, end = evidence->window->count - first; i < end; i++) {
        int turn = turns[i];
        turns[count] = turn;
        edges->ticks[count] = first + i;
        count += turn != 0;
    }
    edges->count = count;
}
