#include "decoder/stream.h"

#include <math.h>

enum {
    PIECE = 8,         // samples in one measure of level: a dit at 37 WPM
    LULL_SPAN = 4,     // samples in one measure of a lull: two pairs
    RECENT_BLOCKS = 9, // a level must be new against at least these
};

// In power. Lower parts stations that are closer in strength, but cuts letters in fast fading.
static const float TAKEOVER_RATIO = 12;
static const float NOISE_GAIN = 0.1F; // of each block in the usual noise
// A block's own noise figure is rough. Only beyond these ratios to the usual is it believed.
static const float NOISE_RISE = 1.8F;
static const float NOISE_FALL = 0.5F;

// A signal's own sidebands pass for noise, but not in its gaps. Noise alone is seldom this many
// times its lowest power.
static const float LULL_RATIO = 9;

static const float CARRIER_RATIO = 1.5F; // over the noise: the most that an impulse gives

// A narrow filter leaves more noise on the carrier than round it. The scale follows at this pace.
static const float SCALE_GAIN = 0.3F;
static const float TOLERATED_EXCESS = 1.2F;
static const float MOST_SCALE = 1000;

void stream_start(Stream *stream, double rate_hz, int64_t first_block) {
    stream->start = first_block * NARROW_BLOCK;
    stream->end = stream->start;
    stream->rate_hz = rate_hz;
    stream->usual_noise = 0;
    memset(stream->lulls, 0, sizeof stream->lulls);
    stream->noise_scale = 1;
}

void stream_calibrate(Stream *stream, float excess) {
    stream->noise_scale *= 1 + SCALE_GAIN * (excess / TOLERATED_EXCESS - 1);
    stream->noise_scale = clamp(stream->noise_scale, 1, MOST_SCALE);
}

double stream_clearance_hz(const Stream *stream) {
    const Tuning *tuning = &stream->tuning;
    return 2 *
           fmin(tuning->center_hz - tuning->free.low_hz, tuning->free.high_hz - tuning->center_hz);
}

void stream_prefetch(const Stream *stream, int64_t from, int64_t to) {
    prefetch(stream->levels, sizeof *stream - offsetof(Stream, levels));
    for (int64_t at = from > stream->start ? from : stream->start; at < to; at += NARROW_BLOCK) {
        prefetch(stream_block(stream, at), sizeof(StoredBlock));
    }
}

VECTORISED float stream_energy(const Stream *stream, int64_t from, int64_t to, float most) {
    float sums[LANES] = {0};
    while (from < to) {
        const StoredBlock *block = stream_block(stream, from);
        int first = (int)(from % NARROW_BLOCK);
        int end = (int)(first + to - from < NARROW_BLOCK ? first + to - from : NARROW_BLOCK);
        for (int at = 0; at < NARROW_BLOCK; at += LANES) {
            EACH_LANE(lane) {
                int i = at + lane;
                float re = half_float_value(block->re[i]);
                float im = half_float_value(block->im[i]);
                float power = smaller(re * re + im * im, most);
                sums[lane] += i >= first && i < end ? power : 0;
            }
        }
        from += end - first;
    }
    return sum_lanes(sums);
}

void stream_phasors(const Stream *stream, double freq_hz, float re[NARROW_BLOCK + 1],
                    float im[NARROW_BLOCK + 1]) {
    double turns = freq_hz / stream->rate_hz;
    float angle = (float)(-2 * M_PI * (turns - floor(turns)));
    float step_re = cosf(angle);
    float step_im = sinf(angle);
    re[0] = 1;
    im[0] = 0;
    for (int known = 1; known <= NARROW_BLOCK; known *= 2) {
        for (int i = 0; i < min_int(known, NARROW_BLOCK + 1 - known); i++) {
            re[known + i] = re[i] * step_re - im[i] * step_im;
            im[known + i] = re[i] * step_im + im[i] * step_re;
        }
        float squared_re = step_re * step_re - step_im * step_im;
        step_im = 2 * step_re * step_im;
        step_re = squared_re;
    }
}

ALWAYS_INLINE void measure_pieces(const Stream *stream, const NarrowBlock *block,
                                  float levels[NARROW_BLOCK / PIECE]) {
    float re[NARROW_BLOCK];
    float im[NARROW_BLOCK];
    for (int i = 0; i < NARROW_BLOCK; i++) {
        re[i] = block->re[i] * stream->turn_re[i] - block->im[i] * stream->turn_im[i];
        im[i] = block->re[i] * stream->turn_im[i] + block->im[i] * stream->turn_re[i];
    }
    for (int piece = 0; piece < NARROW_BLOCK / PIECE; piece++) {
        float sum_re = 0;
        float sum_im = 0;
        for (int i = 0; i < PIECE; i++) {
            sum_re += re[piece * PIECE + i];
            sum_im += im[piece * PIECE + i];
        }
        levels[piece] = (sum_re * sum_re + sum_im * sum_im) / (PIECE * PIECE);
    }
}

float stream_highest_level(const Stream *stream, int64_t from) {
    from = from > stream->start ? from : stream->start;
    int slot = stream_slot(stream->end);
    float highest = 0;
    for (int64_t at = stream->end - 1; at >= from; at -= NARROW_BLOCK) {
        slot = (slot > 0 ? slot : STREAM_BLOCKS) - 1;
        highest = larger(highest, stream->levels[slot]);
    }
    return highest;
}

ALWAYS_INLINE float lowest_power(const NarrowBlock *block) {
    float powers[NARROW_BLOCK];
    for (int i = 0; i < NARROW_BLOCK; i++) {
        float power = block->re[i] * block->re[i] + block->im[i] * block->im[i];
        powers[i] = block->kept[i] > 0.9F ? power / LULL_SPAN : block->noise;
    }
    float pairs[LANES + 1];
    EACH_LANE(lane) {
        pairs[lane] = powers[2 * lane] + powers[2 * lane + 1];
    }
    pairs[LANES] = block->noise;
    float negated[LANES];
    EACH_LANE(lane) {
        negated[lane] = -(pairs[lane] + pairs[lane + 1]);
    }
    return smaller(-max_lanes(negated), block->noise);
}

ALWAYS_INLINE float noise_in_gaps(Stream *stream, const NarrowBlock *block, float level) {
    stream->lulls[stream_slot(stream->end) % LULL_BLOCKS] = lowest_power(block);
    float lowest = block->noise;
    for (int i = 0; i < LULL_BLOCKS; i++) {
        lowest = stream->lulls[i] > 0 ? smaller(lowest, stream->lulls[i]) : lowest;
    }
    // Clicks and static are short too, but show no carrier to blame.
    float carrier = level / (CARRIER_RATIO * block->noise);
    return clamp(LULL_RATIO * lowest, block->noise / clamp(carrier * carrier * carrier, 1, 100),
                 block->noise);
}

ALWAYS_INLINE float settle_noise(Stream *stream, const NarrowBlock *block, float level) {
    float halves[LANES];
    EACH_LANE(lane) {
        halves[lane] = block->kept[lane] + block->kept[LANES + lane];
    }
    float kept = sum_lanes(halves);
    float measured = noise_in_gaps(stream, block, level);
    if (kept < NARROW_BLOCK / 2.0F && stream->usual_noise > 0) {
        return larger(stream->usual_noise, measured / NOISE_RISE);
    }
    float usual = stream->usual_noise > 0 ? stream->usual_noise : measured;
    usual = clamp(usual, measured / 16, measured * 4);
    stream->usual_noise = usual + NOISE_GAIN * (smaller(measured, 2 * usual) - usual);
    return clamp(stream->usual_noise, measured / NOISE_RISE, measured / NOISE_FALL);
}

ALWAYS_INLINE void store(const float *restrict values, HalfFloat *restrict halves) {
    for (int i = 0; i < NARROW_BLOCK; i++) {
        uint32_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        halves[i] = (HalfFloat)((bits + 0x8000U) >> 16U);
    }
}

VECTORISED int64_t stream_add(Stream *stream, const NarrowBlock *block, const Tuning *tuning,
                              int64_t since) {
    if (stream->end == stream->start || tuning->center_hz != stream->tuning.center_hz) {
        stream_phasors(stream, tuning->center_hz, stream->turn_re, stream->turn_im);
    }
    stream->tuning = *tuning;
    float levels[NARROW_BLOCK / PIECE];
    measure_pieces(stream, block, levels);
    int64_t recent = stream->end - RECENT_BLOCKS * NARROW_BLOCK;
    float before = stream_highest_level(stream, since < recent ? since : recent);
    float highest = 0;
    int64_t takeover = -1;
    for (int piece = NARROW_BLOCK / PIECE - 1; piece >= 0; piece--) {
        highest = larger(highest, levels[piece]);
        if (before > 0 && levels[piece] > TAKEOVER_RATIO * before) {
            takeover = stream->end + (piece - 1) * PIECE;
        }
    }
    int slot = stream_slot(stream->end);
    store(block->re, stream->blocks[slot].re);
    store(block->im, stream->blocks[slot].im);
    store(block->kept, stream->blocks[slot].kept);
    stream->blocks[slot].noise = settle_noise(
        stream, block, larger(highest, stream_highest_level(stream, stream->end - NARROW_BLOCK)));
    stream->levels[slot] = highest;
    stream->end += NARROW_BLOCK;
    if (stream->end - stream->start > STREAM_BLOCKS * NARROW_BLOCK) {
        stream->start += NARROW_BLOCK;
    }
    return takeover;
}
