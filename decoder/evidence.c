#include "decoder/evidence.h"

#include <math.h>

// Of the carrier's power: echoes, ringing and the like make no gap cleaner than this. Higher
// shrugs off more of them, and misses more of the marks in a sudden fade.
static const float SELF_NOISE = 0.008F;
// The envelope alone is used where gain_track() misses more than the envelope varies, or than the
// first of these. The others are what it may miss for nothing, and the same times the SNR.
static const float MOST_MISSED = 0.3F;
static const float PHASE_DOUBT = 0.05F;
static const float PHASE_NOISE = 2;
// With no marks known, the carrier's power is the envelope's peak, fading by this in each cell.
static const float PEAK_HOLD = 0.7F;
static const float PEAK_SHARE = 0.7F;    // of that peak, which noise and fading have raised
static const float BLIND_SCATTER = 0.1F; // the share of that power taken to be unsteady
static const float LEAST_SNR = 5;        // over a span: no fainter carrier is looked for blindly
static const float AMPLE_SNR = 55;       // a span that gives more is shortened, to pass chirp
// Of the square of a mark's departure from its level: a gap taken for a mark counts no more.
static const float MOST_SWING = 0.4F;
static const float RAYLEIGH_SWING = 0.62F; // the mean share of that in a wholly unsteady carrier
static const float LEAST_SCATTER = 0.02F;
static const float MOST_SCATTER = 0.9F;
static const float FADE_S = 0.03F; // of a flutter fade; longer bridges more, and true gaps too
// For each edge of a keying with no rhythm. Morse is told from the rest by costing less.
static const float FREE_EDGE = 2.4F;

ALWAYS_INLINE float log_bessel(float x) {
    return sqrtf(x * x + 1) - 1 - 0.25F * fast_log(1 + x * x * (1 + 1.2F * x * x / (30 + x * x)));
}

static void accumulate(Evidence *evidence) {
    float *total = ticks_of(evidence->total);
    float sum = 0;
    for (int i = evidence->first; i < evidence->window->count; i++) {
        total[i] = sum;
        sum += ticks_of(evidence->each)[i];
    }
    total[evidence->window->count] = sum;
}

static void sum_span(Evidence *evidence, int span) {
    const Window *window = evidence->window;
    ticks_sum(&window->re, window->count, span, &evidence->sum_re);
    ticks_sum(&window->im, window->count, span, &evidence->sum_im);
    ticks_sum(&window->weight, window->count, span, &evidence->sum_weight);
}

VECTORISED static void measure_envelope(Evidence *evidence) {
    for (int i = 0; i < whole_lanes(evidence->window->count); i++) {
        float weight = ticks_of(evidence->sum_weight)[i];
        float re = ticks_of(evidence->sum_re)[i];
        float im = ticks_of(evidence->sum_im)[i];
        // Less the noise, so that a crash does not pass for the carrier's level.
        ticks_of(evidence->power)[i] =
            larger(re * re + im * im - weight, 0) / (weight * weight + 1e-12F);
    }
}

// A Rician carrier of unknown phase; `scatter` is the share of its power that is unsteady.
VECTORISED static void weigh_envelope(Evidence *restrict evidence, const float *restrict levels,
                                      float scatter, int span) {
    const Window *window = evidence->window;
    // Ticks within one flutter fade say the same thing, which must be counted once.
    float lasting = larger((float)span, scatter * FADE_S / window->tick_s);
    for (int cell = evidence->first / CELL; cell * CELL < window->count; cell++) {
        for (int i = 0; i < CELL; i++) {
            ticks_of(evidence->each)[cell * CELL + i] = levels[cell];
        }
    }
    for (int i = evidence->first; i < window->count; i++) {
        float weight = ticks_of(evidence->sum_weight)[i] + 1e-12F;
        float level = larger(ticks_of(evidence->each)[i], LEAST_SNR / weight);
        float trust = 1 / (1 + SELF_NOISE * level * weight);
        float re = trust * ticks_of(evidence->sum_re)[i];
        float im = trust * ticks_of(evidence->sum_im)[i];
        float heard = re * re + im * im;
        float steady = (1 - scatter) * level;
        float widened = 1 + scatter * level * trust * weight;
        float nats = (scatter * level * heard - trust * weight * steady) / widened -
                     fast_log(widened) + log_bessel(2 * sqrtf(heard * steady) / widened);
        ticks_of(evidence->each)[i] = nats / lasting;
    }
    accumulate(evidence);
}

VECTORISED static void weigh_carrier(Evidence *restrict evidence) {
    const Window *window = evidence->window;
    for (int i = evidence->first; i < window->count; i++) {
        float re = ticks_of(evidence->gain.re)[i];
        float im = ticks_of(evidence->gain.im)[i];
        float doubt = ticks_of(evidence->gain.doubt)[i];
        float power = re * re + im * im;
        float weight = ticks_of(evidence->sum_weight)[i];
        float trust = 1 / (1 + SELF_NOISE * (power + doubt) * weight);
        float matched = 2 * (re * ticks_of(window->re)[i] + im * ticks_of(window->im)[i]) -
                        power * ticks_of(window->weight)[i];
        // What the prediction's doubt can explain of the rest.
        float rest_re = trust * (ticks_of(evidence->sum_re)[i] - weight * re);
        float rest_im = trust * (ticks_of(evidence->sum_im)[i] - weight * im);
        float widened = 1 + doubt * trust * weight;
        float share =
            ticks_of(window->weight)[i] / weight; // of the span, so that a lost tick says nothing
        float excused = doubt * (rest_re * rest_re + rest_im * rest_im) / widened;
        ticks_of(evidence->each)[i] = trust * matched + share * (excused - fast_log(widened));
    }
    accumulate(evidence);
}

void evidence_start(Evidence *evidence, const Window *window, int first) {
    evidence->window = window;
    evidence->first = first;
    sum_span(evidence, window->span);
    measure_envelope(evidence);
    float levels[MAX_CELLS] = {0};
    int cells = (window->count + CELL - 1) / CELL;
    float held = 0;
    for (int cell = 0; cell < cells; cell++) {
        float peak = 0;
        for (int i = cell * CELL; i < min_int((cell + 1) * CELL, window->count); i++) {
            peak = larger(peak, ticks_of(evidence->power)[i]);
        }
        held = larger(held * PEAK_HOLD, peak * PEAK_SHARE);
        levels[cell] = held;
    }
    for (int cell = cells - 2; cell >= 0; cell--) {
        levels[cell] = larger(levels[cell], levels[cell + 1] * PEAK_HOLD);
    }
    weigh_envelope(evidence, levels, BLIND_SCATTER, window->span);
}

// Lists the marks that lie between two ticks as the runs, and shows them in `keyed`.
VECTORISED static void show_marks(Evidence *evidence, const Keying *keying, int from, int to) {
    const Window *window = evidence->window;
    int first = keying->count;
    while (first > 0 && keying->marks[first - 1].up > window->start) {
        first--;
    }
    evidence->run_count = 0;
    for (int i = first; i < keying->count; i++) {
        Run run = {max_int(window_tick(window, keying->marks[i].down), from),
                   min_int(window_tick(window, keying->marks[i].up), to)};
        evidence->runs[evidence->run_count] = run;
        evidence->run_count += run.down < run.up;
        // What follows a mark is still 0, so whole vectors may be written.
        for (int at = run.down; at < run.up; at += LANES) {
            EACH_LANE(lane) {
                ticks_of(evidence->keyed)[at + lane] = at + lane < run.up ? 1 : 0;
            }
        }
    }
}

// Each cell's level is the mean power of the marks near it. Returns the share that is unsteady.
static float learn_levels(Evidence *evidence, int span, float *levels) {
    static const float reach = 0.8F; // of a mark's say, from one cell to the next
    const Window *window = evidence->window;
    Ticks inside;
    measure_envelope(evidence);
    ticks_sum(&evidence->keyed, window->count, span, &inside);
    int cells = (window->count + CELL - 1) / CELL;
    float sums[MAX_CELLS] = {0};
    float counts[MAX_CELLS] = {0};
    for (int i = 0; i < window->count; i++) {
        ticks_of(inside)[i] = ticks_of(inside)[i] >= (float)span ? 1 : 0;
        sums[i / CELL] += ticks_of(inside)[i] * ticks_of(evidence->power)[i];
        counts[i / CELL] += ticks_of(inside)[i];
    }
    for (int cell = 1; cell < cells; cell++) {
        sums[cell] += reach * sums[cell - 1];
        counts[cell] += reach * counts[cell - 1];
    }
    for (int cell = cells - 1; cell >= 0; cell--) {
        sums[cell] += reach * sums[cell + 1];
        counts[cell] += reach * counts[cell + 1];
        levels[cell] = counts[cell] > 0 ? sums[cell] / counts[cell] : 0;
    }
    float variance = 0;
    float count = 1;
    for (int i = 0; i < window->count; i++) {
        float level = levels[i / CELL];
        if (ticks_of(inside)[i] > 0 && level > 0) {
            float off = ticks_of(evidence->power)[i] / level - 1;
            float noise = 2 / (level * ticks_of(evidence->sum_weight)[i] + 1);
            variance += smaller(larger(off * off - noise, 0), MOST_SWING);
            count++;
        }
    }
    float swing = variance / count / (RAYLEIGH_SWING * MOST_SWING);
    return clamp(swing * swing, LEAST_SCATTER, MOST_SCATTER);
}

static float mean_snr(const Evidence *evidence) {
    float snr = 0;
    float count = 1;
    for (int i = 0; i < evidence->window->count; i++) {
        float re = ticks_of(evidence->sum_re)[i];
        float im = ticks_of(evidence->sum_im)[i];
        float keyed = ticks_of(evidence->keyed)[i];
        snr += keyed * (re * re + im * im) / (ticks_of(evidence->sum_weight)[i] + 1e-12F);
        count += keyed;
    }
    return snr / count + 1;
}

// Uses the envelope alone if its level is easier to predict than the phase is.
static bool prefer_envelope(Evidence *evidence, float missed) {
    int full = evidence->window->span;
    float snr = mean_snr(evidence);
    float unexplained = missed - PHASE_DOUBT - PHASE_NOISE / snr;
    if (unexplained <= 0) {
        return false;
    }
    int span =
        evidence->window->crowded ? full : (int)((float)full * smaller(AMPLE_SNR / snr, 1)) | 1;
    float levels[MAX_CELLS] = {0};
    sum_span(evidence, span);
    float scatter = learn_levels(evidence, span, levels);
    bool preferred = unexplained > smaller(scatter, MOST_MISSED);
    if (preferred) {
        weigh_envelope(evidence, levels, scatter, span);
    }
    sum_span(evidence, full);
    return preferred;
}

void evidence_refine(Evidence *evidence, const Keying *settled, const Keying *guessed) {
    const Window *window = evidence->window;
    memset(evidence->keyed.padded, 0, (window->count + 2 * TICK_MARGIN) * sizeof(float));
    if (settled) {
        show_marks(evidence, settled, 0, evidence->first);
    }
    show_marks(evidence, guessed, evidence->first, window->count);
    float missed = gain_track(window, &evidence->keyed, &evidence->gain);
    evidence->missed = missed;
    if (missed < PHASE_DOUBT || !prefer_envelope(evidence, missed)) {
        weigh_carrier(evidence);
    }
}

float evidence_score_freely(const Evidence *evidence, FreeScores *restrict scores) {
    const Window *window = evidence->window;
    const float *total = ticks_of(evidence->total);
    float best_up = 0;
    float best_down = -INFINITY;
    for (int i = evidence->first; i <= window->count; i++) {
        float starting = best_up - (total[i] + 2 * FREE_EDGE);
        best_up = larger(best_up, best_down + total[i]);
        best_down = larger(best_down, starting);
        scores->up[i] = best_up;
        scores->down[i] = best_down;
    }
    return best_up;
}

void evidence_free_keying(const Evidence *evidence, const FreeScores *scores, Keying *keying) {
    const Window *window = evidence->window;
    const float *up = scores->up;
    const float *down = scores->down;
    int count = 0;
    for (int i = window->count; i > evidence->first && count < KEYING_MARKS; i--) {
        if (up[i] > up[i - 1]) {
            int end = i--;
            while (i > evidence->first && down[i] <= down[i - 1]) {
                i--;
            }
            keying->marks[KEYING_MARKS - ++count] =
                (Mark){window_sample(window, i), window_sample(window, end), 0};
        }
    }
    memmove(keying->marks, keying->marks + KEYING_MARKS - count, count * sizeof(Mark));
    keying->count = count;
}

float evidence_for(const Evidence *evidence, const Mark *marks, int count) {
    const float *total = ticks_of(evidence->total);
    float sum = 0;
    for (int i = 0; i < count; i++) {
        sum += total[window_tick(evidence->window, marks[i].up)] -
               total[window_tick(evidence->window, marks[i].down)];
    }
    return sum;
}

float evidence_power(const Evidence *evidence, const Mark *marks, int count) {
    const Window *window = evidence->window;
    float sum = 0;
    int ticks = 0;
    for (int mark = 0; mark < count; mark++) {
        int down = window_tick(window, marks[mark].down);
        int up = window_tick(window, marks[mark].up);
        int edge = min_int(window->span / 2 + 1, (up - down - 1) / 2);
        for (int i = down + edge; i < up - edge; i++, ticks++) {
            float re = ticks_of(evidence->sum_re)[i];
            float im = ticks_of(evidence->sum_im)[i];
            float weight = ticks_of(evidence->sum_weight)[i];
            sum += larger(re * re + im * im - weight, 0.1F * weight) / (weight * weight + 1e-12F);
        }
    }
    return window->unit * sum / (float)max_int(ticks, 1);
}

float evidence_excess_noise(const Evidence *evidence) {
    static const float most = 4;  // so that a missed mark counts for little
    static const float prior = 8; // ticks' worth of belief that the weights are right
    const Window *window = evidence->window;
    Ticks near;
    ticks_sum(&evidence->keyed, window->count, window->span + 2, &near);
    float sum = prior;
    float count = prior;
    for (int i = evidence->first; i < window->count; i++) {
        float re = ticks_of(evidence->sum_re)[i];
        float im = ticks_of(evidence->sum_im)[i];
        float clear = ticks_of(near)[i] > 0 ? 0 : 1;
        float snr = (re * re + im * im) / (ticks_of(evidence->sum_weight)[i] + 1e-12F);
        sum += clear * smaller(snr, most);
        count += clear;
    }
    return sum / count;
}
