#include "decoder/fist.h"

#include <math.h>

#include "common/memory.h"

// Logs of 1, 3, 1, 3.1 and 7.2 dits.
static const float USUAL_MEAN[SEGMENT_KINDS] = {0, 1.1F, 0, 1.13F, 1.97F};
// The rest are standard deviations of logs. First, among the segments of an unknown sender:
static const float USUAL_SPREAD[SEGMENT_KINDS] = {0.17F, 0.13F, 0.19F, 0.17F, 0.2F};
// Tighter copies machines deeper into the noise, but is slower to see that the sender has changed.
static const float LEAST_SPREAD[SEGMENT_KINDS] = {0.11F, 0.06F, 0.11F, 0.08F, 0.1F};
static const float EVEN_GAP_SPREAD = 0.13F;
static const float MOST_SPREAD = 0.32F;
// No hand makes dits under FAST_DIT samples (40 WPM), and a loose fit there would suit RTTY.
static const float FAST_DIT = 7.5F;
static const float HAND_DIT = 11;
static const float FAST_SPREAD = 0.08F;
// From one sender to the next:
static const float SPEED_DOUBT = 0.1F;
static const float WEIGHT_DOUBT = 0.14F;
static const float DAH_DOUBT = 0.18F;
// From one segment to the next. Faster follows a wandering hand, and is noisier on weak signals.
static const float SPEED_WANDER = 0.01F;
static const float SHAPE_WANDER = 0.004F;

static const float SAME_SPEED = 0.15F;

static const float PRIOR_SEGMENTS = 4; // how much the usual spread counts for
static const float MOST_SEGMENTS = 40; // a spread forgets what is older
static const float TAIL = 8;           // Student's degrees of freedom; fewer forgive odd lengths
// Log of how finely an edge is placed, as a share of a segment. Higher finds more marks.
static const float EDGE = -0.7F;
// Logs of the shares of the gaps between letters.
static const float LETTER_SHARE = -0.33F;
static const float WORD_SHARE = -1.5F;
static const float PAUSE_DENSITY = -3.3F;
static const float LOG_ROOT_TWO_PI = 0.919F;

void fist_start(Fist *fist, float dit) {
    static const float weighting[ELEMENT_KINDS] = {1, 0.33F, -1};
    *fist = (Fist){0};
    for (int kind = 0; kind < SEGMENT_KINDS; kind++) {
        fist->mean[kind] = logf(dit) + USUAL_MEAN[kind];
        fist->variance[kind] = USUAL_SPREAD[kind] * USUAL_SPREAD[kind];
    }
    for (int row = 0; row < ELEMENT_KINDS; row++) {
        fist->heard[row] = PRIOR_SEGMENTS;
        for (int column = 0; column < ELEMENT_KINDS; column++) {
            fist->doubt[row][column] = SPEED_DOUBT * SPEED_DOUBT + WEIGHT_DOUBT * WEIGHT_DOUBT *
                                                                       weighting[row] *
                                                                       weighting[column];
        }
    }
    fist->doubt[DAH][DAH] += DAH_DOUBT * DAH_DOUBT;
}

float fist_length(const Fist *fist, SegmentKind kind) {
    return expf(fist->mean[kind]);
}

float fist_dit(const Fist *fist) {
    return (fist_length(fist, DIT) + fist_length(fist, ELEMENT_GAP)) / 2;
}

bool fist_is_like(const Fist *one, const Fist *other) {
    return fabsf(logf(fist_dit(one) / fist_dit(other))) < SAME_SPEED;
}

ALWAYS_INLINE float bell(float off, float spread) {
    return -0.5F * off * off / (spread * spread);
}

VECTORISED float fist_guess_dit(const Keying *keying, float near, float *fit) {
    static const float step = 0.088F;
    static const float odd = -2.5F;   // a length that fits nothing
    static const float fitting = 1.F; // one that fits exactly, over one of no rhythm
    float lowest = fast_log(near) - step * (LANES - 1) / 2;
    float scores[LANES] = {0};
    for (int i = 0; i < keying->count; i++) {
        const Mark *mark = &keying->marks[i];
        float down = fast_log((float)(mark->up - mark->down)) - lowest;
        float gap = i > 0 ? fast_log((float)(mark->down - mark[-1].up) + 0.01F) - lowest : 9;
        EACH_LANE(lane) {
            float x = down - step * (float)lane;
            float y = gap - step * (float)lane;
            float element = larger(bell(x, 0.25F), bell(x - 1.17F, 0.25F));
            float space = larger(bell(y - 1.2F, 0.28F) - 0.8F, y > 1.5F ? -1.6F : odd);
            scores[lane] += larger(element, odd) + larger(bell(y, 0.28F), space) + 2 * fitting;
        }
    }
    int best = 0;
    for (int lane = 1; lane < LANES; lane++) {
        best = scores[lane] > scores[best] ? lane : best;
    }
    *fit = scores[best];
    return expf(lowest + step * (float)best);
}

void fist_learn_element(Fist *fist, SegmentKind kind, float length) {
    float expected = fist->variance[kind] + fist->doubt[kind][kind];
    float most = 2.5F * sqrtf(expected);
    float off = clamp(fast_log(length) - fist->mean[kind], -most, most);
    float with[ELEMENT_KINDS];
    memcpy(with, fist->doubt[kind], sizeof with);
    for (int row = 0; row < ELEMENT_KINDS; row++) {
        fist->mean[row] += with[row] / expected * off;
        for (int column = 0; column < ELEMENT_KINDS; column++) {
            fist->doubt[row][column] +=
                SPEED_WANDER * SPEED_WANDER - with[row] * with[column] / expected;
        }
        fist->doubt[row][row] += SHAPE_WANDER * SHAPE_WANDER;
    }
    float own = off * off * fist->variance[kind] / expected;
    fist->heard[kind] = smaller(fist->heard[kind] + 1, MOST_SEGMENTS);
    fist->variance[kind] =
        clamp(fist->variance[kind] + (own - fist->variance[kind]) / fist->heard[kind],
              LEAST_SPREAD[kind] * LEAST_SPREAD[kind], MOST_SPREAD * MOST_SPREAD);
}

void fist_learn_space(Fist *fist, float length) {
    fist->spaces[fist->space_count % FIST_SPACES] = fast_log(length / fist_dit(fist));
    fist->space_count++;
    fist->space_count -= fist->space_count == 2 * FIST_SPACES ? FIST_SPACES : 0;
}

// Tries letter gaps from 2 to 12 dits, so that stretched spacing is not read as one-letter words.
VECTORISED static void place_gaps(const float *spaces, int count, float spread, float *letter,
                                  float *word) {
    static const float ratios[] = {0.5F, 0.72F, 0.92F,
                                   1.15F}; // logs of a word gap over a letter gap
    static const float lowest = 0.75F;
    static const float step = 0.115F;
    float best = -INFINITY;
    for (size_t r = 0; r < COUNT_OF(ratios); r++) {
        float scores[LANES];
        EACH_LANE(lane) {
            float off = lowest + step * (float)lane - USUAL_MEAN[LETTER_GAP];
            scores[lane] = larger(bell(off, 0.25F), -2 - off) + bell(ratios[r] - 0.8F, 0.2F);
        }
        for (int i = 0; i < count; i++) {
            EACH_LANE(lane) {
                float off = spaces[i] - (lowest + step * (float)lane);
                float fits = larger(LETTER_SHARE + bell(off, spread),
                                    WORD_SHARE + bell(off - ratios[r], spread));
                scores[lane] += larger(fits, off > ratios[r] ? -3.2F : -5.5F);
            }
        }
        for (int lane = 0; lane < LANES; lane++) {
            if (scores[lane] > best) {
                best = scores[lane];
                *letter = lowest + step * (float)lane;
                *word = *letter + ratios[r];
            }
        }
    }
}

static void fit_gap(Fist *fist, SegmentKind kind, float guess, float spread, float low,
                    float high) {
    float sum = 0;
    float squares = 0;
    float count = 0;
    for (int i = 0; i < min_int(fist->space_count, FIST_SPACES); i++) {
        float off = fist->spaces[i] - guess;
        if (fist->spaces[i] > low && fist->spaces[i] <= high) {
            sum += off;
            squares += off * off;
            count++;
        }
    }
    float shift = sum / (count + 1);
    float usual = spread * spread;
    float variance = (squares - shift * sum + 3 * usual) / (count + 3);
    fist->mean[kind] = fast_log(fist_dit(fist)) + guess + shift;
    fist->variance[kind] = larger(variance, LEAST_SPREAD[kind] * LEAST_SPREAD[kind]);
}

void fist_settle(Fist *fist) {
    // Who sends even elements mostly leaves even gaps too.
    float spread = clamp(sqrtf(fist->variance[DIT] + fist->variance[DAH]), EVEN_GAP_SPREAD,
                         USUAL_SPREAD[WORD_GAP]);
    float letter = 0;
    float word = 0;
    place_gaps(fist->spaces, min_int(fist->space_count, FIST_SPACES), spread, &letter, &word);
    float between = (letter + word) / 2 + 0.03F;
    fit_gap(fist, LETTER_GAP, letter, spread, letter - 0.7F, between);
    fit_gap(fist, WORD_GAP, word, spread, between, word + 0.5F);
}

typedef struct {
    float mean;
    float sharpness;
    float peak;
} Density;

static Density density_of(const Fist *fist, SegmentKind kind, int stride) {
    float rounding = 0.4F * (float)stride / fist_length(fist, kind);
    float by_hand = clamp((fist_dit(fist) - FAST_DIT) / (HAND_DIT - FAST_DIT), 0, 1);
    float most = FAST_SPREAD * (kind < LETTER_GAP ? 1 : 1.5F) + by_hand * MOST_SPREAD;
    float variance = smaller(fist->variance[kind], most * most) + rounding * rounding;
    variance += kind < LETTER_GAP ? fist->doubt[kind][kind] : 0;
    return (Density){fist->mean[kind], 1 / (TAIL * variance),
                     EDGE - LOG_ROOT_TWO_PI - 0.5F * fast_log(variance)};
}

ALWAYS_INLINE float score_at(Density density, float log_length) {
    float off = log_length - density.mean;
    return density.peak - (TAIL + 1) / 2 * fast_log(1 + density.sharpness * off * off);
}

float fist_pause_score(void) {
    return EDGE + PAUSE_DENSITY;
}

// Between two letters, as a word gap or a pause.
ALWAYS_INLINE float score_as_word(Density word, float log_length) {
    float pause = EDGE + PAUSE_DENSITY + 8 * smaller(log_length - word.mean + 0.2F, 0);
    return larger(WORD_SHARE + score_at(word, log_length), pause);
}

VECTORISED void fist_score(const Fist *fist, SegmentKind kind, int stride, int count,
                           float *scores) {
    Density density = density_of(fist, kind, stride);
    if (kind != LETTER_GAP) {
        for (int i = 0; i < count; i++) {
            scores[i] = score_at(density, fast_log((float)(i * stride) + 0.01F));
        }
        return;
    }
    Density word = density_of(fist, WORD_GAP, stride);
    for (int i = 0; i < count; i++) {
        float log_length = fast_log((float)(i * stride) + 0.01F);
        scores[i] =
            larger(LETTER_SHARE + score_at(density, log_length), score_as_word(word, log_length));
    }
}

float fist_space_probability(const Fist *fist, float length) {
    float log_length = fast_log(length);
    float as_letter = LETTER_SHARE + score_at(density_of(fist, LETTER_GAP, 1), log_length);
    float as_word = score_as_word(density_of(fist, WORD_GAP, 1), log_length);
    return 1 / (1 + expf(smaller(as_letter - as_word, 30)));
}
