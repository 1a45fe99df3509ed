#include "decoder/window.h"

#include <math.h>

static const float MOST_TICKS_PER_DIT = 12; // more time the edges better, at more cost
static const float SPAN_DITS = 0.6F;        // longer hears weaker signals, but blurs the gaps
// Of each neighbouring sample in a tick. It takes out stations more than 80 Hz away.
static const float SMOOTHING = 0.25F;
// How much of the power beside the carrier counts as noise on it. It mutes neighbours' clicks.
static const float LEAK = 0.5F;
// Of the loudest block, in power. It keeps the weights of digital silence within a float's range.
static const float LEAST_NOISE = 1e-8F;

typedef struct {
    alignas(64) float re[STREAM_BLOCKS * NARROW_BLOCK + 2 * TICK_MARGIN];
    alignas(64) float im[STREAM_BLOCKS * NARROW_BLOCK + 2 * TICK_MARGIN];
    alignas(64) float kept[STREAM_BLOCKS * NARROW_BLOCK + 2 * TICK_MARGIN];
} Mixed;

int window_tick(const Window *window, int64_t sample) {
    int64_t tick = (sample - window->start + window->stride / 2) / window->stride;
    return tick < 0 ? 0 : (int)(tick < window->count ? tick : window->count);
}

int64_t window_sample(const Window *window, int tick) {
    return window->start + (int64_t)tick * window->stride;
}

static void clear_margins(Ticks *ticks, int count) {
    memset(ticks->padded, 0, TICK_MARGIN * sizeof(float));
    memset(ticks_of(*ticks) + count, 0, TICK_MARGIN * sizeof(float));
}

VECTORISED void ticks_sum(const Ticks *ticks, int count, int span, Ticks *sums) {
    const float *from = ticks_of(*ticks) - span / 2;
    for (int at = 0; at < count; at += LANES) {
        float lanes[LANES] = {0};
        for (int tap = 0; tap < span; tap++) {
            EACH_LANE(lane) {
                lanes[lane] += from[at + tap + lane];
            }
        }
        memcpy(ticks_of(*sums) + at, lanes, sizeof lanes);
    }
}

VECTORISED static void mix(const Window *window, const Stream *stream, int samples,
                           Mixed *restrict mixed) {
    float turn_re[NARROW_BLOCK + 1];
    float turn_im[NARROW_BLOCK + 1];
    stream_phasors(stream, window->freq_hz, turn_re, turn_im);
    float phase_re = 1 / sqrtf(window->unit);
    float phase_im = 0;
    for (int at = 0; at < samples; at += NARROW_BLOCK) {
        const NarrowBlock *block = stream_block(stream, window->start + at);
        for (int i = 0; i < NARROW_BLOCK; i++) {
            float re = phase_re * turn_re[i] - phase_im * turn_im[i];
            float im = phase_re * turn_im[i] + phase_im * turn_re[i];
            mixed->re[TICK_MARGIN + at + i] = block->re[i] * re - block->im[i] * im;
            mixed->im[TICK_MARGIN + at + i] = block->re[i] * im + block->im[i] * re;
            mixed->kept[TICK_MARGIN + at + i] = block->kept[i];
        }
        float next_re = phase_re * turn_re[NARROW_BLOCK] - phase_im * turn_im[NARROW_BLOCK];
        phase_im = phase_re * turn_im[NARROW_BLOCK] + phase_im * turn_re[NARROW_BLOCK];
        phase_re = next_re;
    }
}

// `samples` has a margin before it, and is used up.
VECTORISED static void sum_into_ticks(float *restrict samples, int stride, int count,
                                      Ticks *restrict ticks) {
    float smooth[STREAM_BLOCKS * NARROW_BLOCK + TICK_MARGIN];
    int length = count * stride;
    samples[-1] = samples[0];
    for (int i = 0; i < TICK_MARGIN; i++) {
        samples[length + i] = samples[length - 1];
    }
    float *from = stride == 1 ? ticks_of(*ticks) : smooth;
    for (int i = 0; i < whole_lanes(length); i++) {
        from[i] = (1 - 2 * SMOOTHING) * samples[i] + SMOOTHING * (samples[i - 1] + samples[i + 1]);
    }
    for (int left = stride / 2; left >= 1; left /= 2) {
        float *spare = from == smooth ? samples : smooth;
        float *to = left == 1 ? ticks_of(*ticks) : spare;
        for (ptrdiff_t i = 0; i < count * left; i++) {
            to[i] = from[2 * i] + from[2 * i + 1];
        }
        from = to;
    }
    clear_margins(ticks, count);
}

// The power of what changes faster than the keying does: neighbours, clicks and static.
VECTORISED static void measure_leak(const Window *restrict window, Ticks *restrict leak) {
    Ticks mean_re;
    Ticks mean_im;
    Ticks beside;
    ticks_sum(&window->re, window->count, window->span, &mean_re);
    ticks_sum(&window->im, window->count, window->span, &mean_im);
    float per_span = 1.0F / (float)window->span;
    float scale = LEAK / 3 / (float)window->stride;
    for (int i = 0; i < whole_lanes(window->count); i++) {
        float re = ticks_of(window->re)[i] - per_span * ticks_of(mean_re)[i];
        float im = ticks_of(window->im)[i] - per_span * ticks_of(mean_im)[i];
        ticks_of(beside)[i] = scale * (re * re + im * im);
    }
    clear_margins(&beside, window->count);
    ticks_sum(&beside, window->count, 3, leak);
}

VECTORISED static void weigh(Window *restrict window, const Stream *restrict stream) {
    Ticks noise;
    measure_leak(window, &noise);
    int per_block = NARROW_BLOCK / window->stride;
    for (int at = 0; at < window->count; at += per_block) {
        float around = stream_block(stream, window_sample(window, at))->noise;
        around = larger(around * stream->noise_scale / window->unit, LEAST_NOISE);
        for (int i = at; i < min_int(at + per_block, window->count); i++) {
            ticks_of(noise)[i] = larger(ticks_of(noise)[i], around);
        }
    }
    for (int i = 0; i < window->count; i++) {
        float trust = 1 / ticks_of(noise)[i];
        ticks_of(window->re)[i] *= trust;
        ticks_of(window->im)[i] *= trust;
        ticks_of(window->weight)[i] *= trust;
    }
}

static float loudest(const Stream *stream, int64_t from, int64_t to) {
    float most = 0;
    for (int64_t at = from; at < to; at += NARROW_BLOCK) {
        most = larger(most, stream->levels[at / NARROW_BLOCK % STREAM_BLOCKS]);
        most = larger(most, stream_block(stream, at)->noise);
    }
    return most;
}

void window_fill(Window *window, const Stream *stream, int64_t from, int64_t to, double freq_hz,
                 float dit) {
    int stride = 1;
    while (stride < MAX_STRIDE && dit > MOST_TICKS_PER_DIT * (float)stride) {
        stride *= 2;
    }
    int64_t earliest = to - (MAX_TICKS * stride - NARROW_BLOCK);
    earliest = earliest > stream->start ? earliest : stream->start;
    window->start = (from > earliest ? from : earliest) / NARROW_BLOCK * NARROW_BLOCK;
    window->stride = stride;
    window->count = (int)(to - window->start) / stride;
    window->span = min_int(max_int((int)(SPAN_DITS * dit / (float)stride) | 1, 3), LANES - 1);
    window->tick_s = (float)(stride / stream->rate_hz);
    window->unit = loudest(stream, window->start, to);
    window->freq_hz = freq_hz;

    Mixed mixed;
    mix(window, stream, window->count * stride, &mixed);
    sum_into_ticks(mixed.re + TICK_MARGIN, stride, window->count, &window->re);
    sum_into_ticks(mixed.im + TICK_MARGIN, stride, window->count, &window->im);
    sum_into_ticks(mixed.kept + TICK_MARGIN, stride, window->count, &window->weight);
    weigh(window, stream);
}
