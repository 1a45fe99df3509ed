#include "decoder/window.h"

#include <math.h>

// More place the edges better, which is worth 0.7 dB at the limit, and cost in proportion.
static const float MOST_TICKS_PER_DIT = 7.6F;
static const float FAINT_TICKS_PER_DIT = 12;
static const float SPAN_DITS = 0.6F; // longer hears weaker signals, but blurs the gaps
static const float LONGEST_SPAN_DITS = 0.85F;
static const double CROWDED_HZ = 120;
// Of each neighbouring sample in a tick. It takes out stations more than 80 Hz away.
static const float SMOOTHING = 0.25F;
// How much of the power beside the carrier counts as noise on it. It mutes neighbours' clicks.
static const float LEAK = 0.7F;
static const float WIDE_LEAK = 0.01F;
static const int LEAK_SPAN = 3; // ticks; short, so that chirp is not taken for a neighbour
// Of the carrier's power, over a span. It keeps clean gaps from outweighing the marks beside them.
static const float RINGING = 0.002F;
static const float HOLD_PER_TICK = 0.96F;
// Of the loudest block, in power. It keeps the weights of digital silence within a float's range.
static const float LEAST_NOISE = 1e-8F;

// The channel's filter rings on into samples that were blanked or lost; under this, they fade.
static const float LEAST_KEPT = 0.05F;
static const float NEVER_LOST = 1e-4F; // keeps every weight above 0

float window_power(const Window *window, int64_t from, int64_t to) {
    float re = 0;
    float im = 0;
    float weight = 1e-12F;
    for (int i = window_tick(window, from), end = window_tick(window, to); i < end; i++) {
        re += ticks_of(window->re)[i];
        im += ticks_of(window->im)[i];
        weight += ticks_of(window->weight)[i];
    }
    return window->unit * ((re * re + im * im) / (weight * weight));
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
        const StoredBlock *block = stream_block(stream, window->start + at);
        for (int i = 0; i < NARROW_BLOCK; i++) {
            float in_re = half_float_value(block->re[i]);
            float in_im = half_float_value(block->im[i]);
            float kept = half_float_value(block->kept[i]);
            float heard = smaller(kept * (1 / LEAST_KEPT), 1);
            float re = heard * (phase_re * turn_re[i] - phase_im * turn_im[i]);
            float im = heard * (phase_re * turn_im[i] + phase_im * turn_re[i]);
            mixed->re[TICK_MARGIN + at + i] = in_re * re - in_im * im;
            mixed->im[TICK_MARGIN + at + i] = in_re * im + in_im * re;
            mixed->kept[TICK_MARGIN + at + i] = kept + NEVER_LOST;
        }
        float next_re = phase_re * turn_re[NARROW_BLOCK] - phase_im * turn_im[NARROW_BLOCK];
        phase_im = phase_re * turn_im[NARROW_BLOCK] + phase_im * turn_re[NARROW_BLOCK];
        phase_re = next_re;
    }
}

// `samples` has a margin before it, and is used up.
VECTORISED static void sum_into_ticks(float *restrict samples, int stride, int count,
                                      float *restrict smooth, Ticks *restrict ticks) {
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
VECTORISED static void measure_leak(Window *window, float share) {
    Mixed *mixed = &window->mixed;
    int span = window->crowded ? window->span : LEAK_SPAN;
    ticks_sum(&window->re, window->count, span, &mixed->mean_re);
    ticks_sum(&window->im, window->count, span, &mixed->mean_im);
    float per_span = 1.0F / (float)span;
    float scale = share / 3 / (float)window->stride;
    for (int i = 0; i < whole_lanes(window->count); i++) {
        float re = ticks_of(window->re)[i] - per_span * ticks_of(mixed->mean_re)[i];
        float im = ticks_of(window->im)[i] - per_span * ticks_of(mixed->mean_im)[i];
        ticks_of(mixed->beside)[i] = scale * (re * re + im * im);
    }
    clear_margins(&mixed->beside, window->count);
    ticks_sum(&mixed->beside, window->count, 3, &mixed->noise);
}

// Each block's level, dying away into the blocks round it.
static void hold_levels(const Window *window, const Stream *stream, int blocks, float *held) {
    float decay = powf(HOLD_PER_TICK, (float)NARROW_BLOCK / (float)window->stride);
    for (int i = 0; i < blocks; i++) {
        float level = stream_level(stream, window->start + i * NARROW_BLOCK) / window->unit;
        held[i] = larger(level, i > 0 ? decay * held[i - 1] : 0);
    }
    for (int i = blocks - 2; i >= 0; i--) {
        held[i] = larger(held[i], decay * held[i + 1]);
    }
}

VECTORISED static void weigh(Window *restrict window, const Stream *restrict stream, float leak) {
    measure_leak(window, leak);
    int per_block = NARROW_BLOCK / window->stride;
    float held[STREAM_BLOCKS];
    hold_levels(window, stream, (window->count + per_block - 1) / per_block, held);
    float ringing = RINGING * (float)(window->span * window->stride);
    for (int at = 0; at < window->count; at += per_block) {
        float around = stream_block(stream, window_sample(window, at))->noise;
        around = larger(around * stream->noise_scale / window->unit, LEAST_NOISE) +
                 ringing * held[at / per_block];
        for (int i = at; i < min_int(at + per_block, window->count); i++) {
            ticks_of(window->mixed.noise)[i] = larger(ticks_of(window->mixed.noise)[i], around);
        }
    }
    for (int i = 0; i < window->count; i++) {
        float trust = 1 / ticks_of(window->mixed.noise)[i];
        ticks_of(window->re)[i] *= trust;
        ticks_of(window->im)[i] *= trust;
        ticks_of(window->weight)[i] *= trust;
    }
}

static float loudest(const Stream *stream, int64_t from, int64_t to) {
    float most = 0;
    for (int64_t at = from; at < to; at += NARROW_BLOCK) {
        most = larger(most, stream_level(stream, at));
        most = larger(most, stream_block(stream, at)->noise);
    }
    return most;
}

// A sum over one whole beat with a near neighbour cancels it.
static void choose_span(Window *window, float dit_ticks, double clearance_hz) {
    float beat_ticks = (float)(1 / fmax(clearance_hz, 1)) / window->tick_s;
    float ticks = clamp(beat_ticks, SPAN_DITS * dit_ticks, LONGEST_SPAN_DITS * dit_ticks);
    window->span = min_int(max_int((int)ticks | 1, 3), LANES - 1);
    window->crowded = clearance_hz < CROWDED_HZ;
}

static void load(Window *window, const Stream *stream, float leak) {
    Mixed *mixed = &window->mixed;
    mix(window, stream, window->count * window->stride, mixed);
    sum_into_ticks(mixed->re + TICK_MARGIN, window->stride, window->count, mixed->smooth,
                   &window->re);
    sum_into_ticks(mixed->im + TICK_MARGIN, window->stride, window->count, mixed->smooth,
                   &window->im);
    sum_into_ticks(mixed->kept + TICK_MARGIN, window->stride, window->count, mixed->smooth,
                   &window->weight);
    weigh(window, stream, leak);
}

void window_fill(Window *window, const Stream *stream, int64_t from, int64_t to, double freq_hz,
                 float dit, bool faint) {
    int stride = 1;
    while (stride < MAX_STRIDE &&
           dit > (faint ? FAINT_TICKS_PER_DIT : MOST_TICKS_PER_DIT) * (float)stride) {
        stride *= 2;
    }
    int64_t earliest = to - (MAX_TICKS * stride - NARROW_BLOCK);
    earliest = earliest > stream->start ? earliest : stream->start;
    window->start = (from > earliest ? from : earliest) / NARROW_BLOCK * NARROW_BLOCK;
    window->stride = stride;
    window->count = (int)(to - window->start) / stride;
    window->tick_s = (float)(stride / stream->rate_hz);
    window->unit = loudest(stream, window->start, to);
    window->freq_hz = freq_hz;
    choose_span(window, dit / (float)stride, stream_clearance_hz(stream));
    load(window, stream, LEAK);
}

void window_widen(Window *window, const Stream *stream) {
    window->span = 1;
    load(window, stream, WIDE_LEAK);
}
