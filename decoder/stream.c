#include "decoder/stream.h"

#include <math.h>

#include "common/simd.h"

enum {
    PIECE = 8,         // samples in one measure of level: a dit at 37 WPM
    RECENT_BLOCKS = 9, // a level must be new against at least these
};

// In power. Lower parts stations that are closer in strength, but cuts letters in fast fading.
static const float TAKEOVER_RATIO = 12;
static const float NOISE_GAIN = 0.1F; // of each block in the usual noise
// A block's own noise figure is rough. Only beyond these ratios to the usual is it believed.
static const float NOISE_RISE = 1.8F;
static const float NOISE_FALL = 0.5F;

static int slot_of(int64_t sample) {
    return (int)(sample / NARROW_BLOCK % STREAM_BLOCKS);
}

void stream_start(Stream *stream, double rate_hz, int64_t first_block) {
    stream->start = first_block * NARROW_BLOCK;
    stream->end = stream->start;
    stream->rate_hz = rate_hz;
    stream->usual_noise = 0;
    stream->noise_scale = 1;
}

const NarrowBlock *stream_block(const Stream *stream, int64_t sample) {
    return &stream->blocks[slot_of(sample)];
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

static void measure_pieces(const Stream *stream, const NarrowBlock *block, double center_hz,
                           float levels[NARROW_BLOCK / PIECE]) {
    float turn_re[NARROW_BLOCK + 1];
    float turn_im[NARROW_BLOCK + 1];
    stream_phasors(stream, center_hz, turn_re, turn_im);
    for (int piece = 0; piece < NARROW_BLOCK / PIECE; piece++) {
        float re = 0;
        float im = 0;
        for (int i = piece * PIECE; i < (piece + 1) * PIECE; i++) {
            re += block->re[i] * turn_re[i] - block->im[i] * turn_im[i];
            im += block->re[i] * turn_im[i] + block->im[i] * turn_re[i];
        }
        levels[piece] = (re * re + im * im) / (PIECE * PIECE);
    }
}

static float highest_level(const Stream *stream, int64_t since) {
    int64_t recent = stream->end - RECENT_BLOCKS * NARROW_BLOCK;
    int64_t from = since < recent ? since : recent;
    float highest = 0;
    for (int64_t at = stream->end - 1; at >= from && at >= stream->start; at -= NARROW_BLOCK) {
        highest = larger(highest, stream->levels[slot_of(at)]);
    }
    return highest;
}

static float settle_noise(Stream *stream, const NarrowBlock *block) {
    float kept = 0;
    for (int i = 0; i < NARROW_BLOCK; i++) {
        kept += block->kept[i];
    }
    float measured = block->noise;
    if (kept < NARROW_BLOCK / 2.0F && stream->usual_noise > 0) {
        return larger(stream->usual_noise, measured / NOISE_RISE);
    }
    float usual = stream->usual_noise > 0 ? stream->usual_noise : measured;
    usual = clamp(usual, measured / 16, measured * 4);
    stream->usual_noise = usual + NOISE_GAIN * (smaller(measured, 2 * usual) - usual);
    return clamp(stream->usual_noise, measured / NOISE_RISE, measured / NOISE_FALL);
}

int64_t stream_add(Stream *stream, const NarrowBlock *block, double center_hz, int64_t since) {
    float levels[NARROW_BLOCK / PIECE];
    measure_pieces(stream, block, center_hz, levels);
    float before = highest_level(stream, since);
    float highest = 0;
    int64_t takeover = -1;
    for (int piece = NARROW_BLOCK / PIECE - 1; piece >= 0; piece--) {
        highest = larger(highest, levels[piece]);
        if (before > 0 && levels[piece] > TAKEOVER_RATIO * before) {
            takeover = stream->end + (piece - 1) * PIECE;
        }
    }
    int slot = slot_of(stream->end);
    stream->blocks[slot] = *block;
    stream->blocks[slot].noise = settle_noise(stream, block);
    stream->levels[slot] = highest;
    stream->end += NARROW_BLOCK;
    if (stream->end - stream->start > STREAM_BLOCKS * NARROW_BLOCK) {
        stream->start += NARROW_BLOCK;
    }
    return takeover;
}
