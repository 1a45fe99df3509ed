// The gain is taken for a smooth random process (Matérn 3/2), whose state is its value and slope.
// A Kalman filter runs through the cells from each end, for several rates of change at once.
#include "decoder/gain.h"

#include <math.h>

enum {
    RATES = LANES / 2, // the lower lanes run forwards, the upper ones backwards
};

// How much the gain changes from cell to cell: from a steady carrier to flutter.
static const float RATES_PER_CELL[RATES] = {0.01F, 0.025F, 0.05F, 0.09F, 0.15F, 0.25F, 0.45F, 0.9F};
// Of a cell's own power: what the edges of its marks add to its noise.
static const float EDGE_ERROR = 0.01F;
static const float LEAST_ERROR = 3e-4F; // of the mean power; keeps the filter within a float

static const float GAP_CELLS = 2; // from the middle of one dit to the next

typedef struct {
    float re[MAX_CELLS];
    float im[MAX_CELLS];
    float trust[MAX_CELLS]; // one over the power of its error; 0 where the key is up
    int count;
} Cells;

typedef struct {
    alignas(64) float re[LANES];
    float im[LANES];                        // the value
    float slope_re[LANES], slope_im[LANES]; // over the rate
    float vv[LANES], vs[LANES], ss[LANES];  // covariance of value and slope
} Belief;

typedef struct {
    alignas(64) float vv[LANES], vs[LANES], ss[LANES];       // one cell's step; sv is -vs
    float added_vv[LANES], added_vs[LANES], added_ss[LANES]; // and the doubt that it adds
    float forwards[LANES];                                   // 1 or 0
} Motion;

typedef struct {
    float re[RATES], im[RATES], slope_re[RATES], slope_im[RATES], doubt[RATES];
} Prediction;

ALWAYS_INLINE void sum_cells(const Ticks *restrict ticks, const Ticks *restrict keyed, int count,
                             float *restrict sums) {
    for (ptrdiff_t cell = 0; cell < count; cell++) {
        float sum = 0;
        for (int i = 0; i < CELL; i++) {
            sum += ticks_of(*keyed)[cell * CELL + i] * ticks_of(*ticks)[cell * CELL + i];
        }
        sums[cell] = sum;
    }
}

// Scales the cells to a mean power of 1, and returns the power that they had.
VECTORISED static float measure_cells(const Window *restrict window, const Ticks *restrict keyed,
                                      Cells *restrict cells) {
    int count = (window->count + CELL - 1) / CELL;
    float ticks[MAX_CELLS];
    float energy[MAX_CELLS];
    cells->count = count;
    sum_cells(&window->re, keyed, count, cells->re);
    sum_cells(&window->im, keyed, count, cells->im);
    sum_cells(&window->weight, keyed, count, cells->trust);
    sum_cells(keyed, keyed, count, ticks);
    for (int cell = 0; cell < count; cell++) {
        float per_weight = 1 / (cells->trust[cell] + 1e-12F);
        cells->re[cell] *= per_weight;
        cells->im[cell] *= per_weight;
        float own = cells->re[cell] * cells->re[cell] + cells->im[cell] * cells->im[cell];
        cells->trust[cell] =
            ticks[cell] / (per_weight * (ticks[cell] + 1e-6F) + own * EDGE_ERROR * CELL);
        energy[cell] = ticks[cell] * own;
    }
    float power = 0;
    float total = 0;
    for (int cell = 0; cell < count; cell++) {
        power += energy[cell];
        total += ticks[cell];
    }
    power = power > 0 ? power / total : 1;
    float scale = 1 / sqrtf(power);
    for (int cell = 0; cell < count; cell++) {
        float trust = cells->trust[cell] * power;
        cells->re[cell] *= scale;
        cells->im[cell] *= scale;
        cells->trust[cell] = trust / (1 + LEAST_ERROR * trust);
    }
    return power;
}

ALWAYS_INLINE void describe_motion(Motion *motion) {
    float rates[LANES];
    memcpy(rates, RATES_PER_CELL, sizeof RATES_PER_CELL);
    memcpy(rates + RATES, RATES_PER_CELL, sizeof RATES_PER_CELL);
    for (int lane = 0; lane < LANES; lane++) {
        double rate = rates[lane];
        double decay = (1 - rate / 2 + rate * rate / 12) / (1 + rate / 2 + rate * rate / 12);
        double vv = decay * (1 + rate);
        double vs = decay * rate;
        double ss = decay * (1 - rate);
        motion->forwards[lane] = lane < RATES;
        motion->vv[lane] = (float)vv;
        motion->vs[lane] = (float)vs;
        motion->ss[lane] = (float)ss;
        motion->added_vv[lane] = (float)(1 - vv * vv - vs * vs);
        motion->added_vs[lane] = (float)(vs * (vv - ss));
        motion->added_ss[lane] = (float)(1 - vs * vs - ss * ss);
    }
}

// Takes in the cell at each end, and moves on by one.
ALWAYS_INLINE void advance(const Belief *restrict now, const Motion *restrict step,
                           const Cells *restrict cells, int ahead, Belief *restrict next) {
    int behind = cells->count - 1 - ahead;
    EACH_LANE(i) {
        float forwards = step->forwards[i];
        float backwards = 1 - forwards;
        float miss_re = forwards * cells->re[ahead] + backwards * cells->re[behind] - now->re[i];
        float miss_im = forwards * cells->im[ahead] + backwards * cells->im[behind] - now->im[i];
        float trust = forwards * cells->trust[ahead] + backwards * cells->trust[behind];
        float left = 1 / (1 + trust * now->vv[i]);
        float vv = now->vv[i] * left;
        float vs = now->vs[i] * left;
        float ss = now->ss[i] - trust * vs * now->vs[i];
        float re = now->re[i] + trust * vv * miss_re;
        float im = now->im[i] + trust * vv * miss_im;
        float slope_re = now->slope_re[i] + trust * vs * miss_re;
        float slope_im = now->slope_im[i] + trust * vs * miss_im;

        float a = step->vv[i];
        float b = step->vs[i];
        float d = step->ss[i];
        next->re[i] = a * re + b * slope_re;
        next->im[i] = a * im + b * slope_im;
        next->slope_re[i] = d * slope_re - b * re;
        next->slope_im[i] = d * slope_im - b * im;
        next->vv[i] = a * a * vv + 2 * a * b * vs + b * b * ss + step->added_vv[i];
        next->vs[i] = (a * d - b * b) * vs + b * d * ss - a * b * vv + step->added_vs[i];
        next->ss[i] = b * b * vv - 2 * b * d * vs + d * d * ss + step->added_ss[i];
    }
}

// Adds what the past and the future say. Both hold the prior, so it is taken off once.
ALWAYS_INLINE void combine(const Belief *restrict past, const Belief *restrict future,
                           Prediction *restrict out) {
    _Pragma("GCC unroll 1") for (int i = 0; i < RATES; i++) {
        int j = RATES + i;
        float p = 1 / (past->vv[i] * past->ss[i] - past->vs[i] * past->vs[i]);
        float f = 1 / (future->vv[j] * future->ss[j] - future->vs[j] * future->vs[j]);
        float vv = p * past->ss[i] + f * future->ss[j] - 1;
        float vs = f * future->vs[j] - p * past->vs[i];
        float ss = p * past->vv[i] + f * future->vv[j] - 1;
        float re = p * (past->ss[i] * past->re[i] - past->vs[i] * past->slope_re[i]) +
                   f * (future->ss[j] * future->re[j] - future->vs[j] * future->slope_re[j]);
        float im = p * (past->ss[i] * past->im[i] - past->vs[i] * past->slope_im[i]) +
                   f * (future->ss[j] * future->im[j] - future->vs[j] * future->slope_im[j]);
        float slope_re = p * (past->vv[i] * past->slope_re[i] - past->vs[i] * past->re[i]) -
                         f * (future->vv[j] * future->slope_re[j] - future->vs[j] * future->re[j]);
        float slope_im = p * (past->vv[i] * past->slope_im[i] - past->vs[i] * past->im[i]) -
                         f * (future->vv[j] * future->slope_im[j] - future->vs[j] * future->im[j]);
        float inverse = 1 / (vv * ss - vs * vs);
        out->re[i] = inverse * (ss * re - vs * slope_re);
        out->im[i] = inverse * (ss * im - vs * slope_im);
        out->slope_re[i] = inverse * (vv * slope_re - vs * re);
        out->slope_im[i] = inverse * (vv * slope_im - vs * im);
        out->doubt[i] = inverse * ss;
    }
}

VECTORISED static void predict(const Cells *cells, Prediction *predictions) {
    Motion motion;
    describe_motion(&motion);
    Belief beliefs[MAX_CELLS];
    beliefs[0] = (Belief){0};
    EACH_LANE(lane) {
        beliefs[0].vv[lane] = 1;
        beliefs[0].ss[lane] = 1;
    }
    for (int cell = 0; cell + 1 < cells->count; cell++) {
        advance(&beliefs[cell], &motion, cells, cell, &beliefs[cell + 1]);
    }
    for (int cell = 0; cell < cells->count; cell++) {
        combine(&beliefs[cell], &beliefs[cells->count - 1 - cell], &predictions[cell]);
    }
}

// The rate whose predictions make the cells likeliest.
VECTORISED static int best_rate(const Cells *cells, const Prediction *predictions, float *missed) {
    float costs[RATES] = {0};
    float misses[RATES] = {0};
    float total = 1e-6F;
    for (int cell = 0; cell < cells->count; cell++) {
        if (cells->trust[cell] <= 0) {
            continue;
        }
        float error = 1 / cells->trust[cell];
        float weight = 1 / (1 + 4 * error);
        total += weight;
        _Pragma("GCC unroll 1") for (int i = 0; i < RATES; i++) {
            float re = cells->re[cell] - predictions[cell].re[i];
            float im = cells->im[cell] - predictions[cell].im[i];
            float expected = predictions[cell].doubt[i] + error;
            // Long tails, because some of the marks are wrong.
            costs[i] += 5 * fast_log(1 + (re * re + im * im) / (4 * expected)) + fast_log(expected);
            misses[i] += weight * (re * re + im * im - error);
        }
    }
    int best = 0;
    for (int i = 1; i < RATES; i++) {
        best = costs[i] < costs[best] ? i : best;
    }
    *missed = misses[best] / total;
    return best;
}

VECTORISED float gain_track(const Window *window, const Ticks *keyed, Gain *gain) {
    Cells cells;
    Prediction predictions[MAX_CELLS];
    float power = measure_cells(window, keyed, &cells);
    predict(&cells, predictions);
    float missed = 0;
    int rate = best_rate(&cells, predictions, &missed);
    float scale = sqrtf(power);
    float per_tick = RATES_PER_CELL[rate] / CELL;
    for (int cell = 0; cell < cells.count; cell++) {
        const Prediction *at = &predictions[cell];
        _Pragma("GCC unroll 1") for (int i = 0; i < CELL; i++) {
            float from_middle = per_tick * ((float)i - (CELL - 1) / 2.0F);
            int tick = cell * CELL + i;
            ticks_of(gain->re)[tick] = scale * (at->re[rate] + from_middle * at->slope_re[rate]);
            ticks_of(gain->im)[tick] = scale * (at->im[rate] + from_middle * at->slope_im[rate]);
            ticks_of(gain->doubt)[tick] = power * at->doubt[rate];
        }
    }
    // Within a mark even a free-running oscillator is easy to predict; across a gap it is not.
    float apart = GAP_CELLS * RATES_PER_CELL[rate];
    float kept = (1 + apart) * expf(-apart);
    return larger(missed, 1 - kept * kept);
}
