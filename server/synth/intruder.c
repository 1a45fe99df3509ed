#include "server/synth/intruder.h"

#include <math.h>

const char *const INTRUDER_NAMES[INTRUDER_KINDS] = {"carrier", "rtty",  "ft8",
                                                    "psk31",   "voice", "birdie"};

enum {
    FT8_TONES = 8,
    VOICE_HARMONICS = 12,
};

static const double RTTY_BAUD = 45.45;
static const double RTTY_SHIFT_HZ = 170;
static const double RTTY_FRAME_BITS = 7.5; // start, five of data, and a stop and a half
static const double RTTY_ON_S = 9;
static const double RTTY_CYCLE_S = 13;
static const double FT8_BAUD = 6.25; // and its tones are as many Hz apart
static const double FT8_ON_S = 12.64;
static const double FT8_CYCLE_S = 30;
static const double PSK_BAUD = 31.25;
static const double BURST_EDGE_S = 0.01;
static const double SYLLABLE_S = 0.22;
static const double SPOKEN_SHARE = 0.7; // of syllables; the rest are pauses
static const Range VOICE_PITCH_HZ = {95, 150};
static const double FORMANT_HARMONICS = 2.5; // the width of a vowel's resonance
static const double BIRDIE_SWING_HZ = 30;
static const double BIRDIE_CYCLE_S = 37;

Intruder intruder_start(IntruderKind kind, const Station *station) {
    return (Intruder){.kind = kind,
                      .station = station,
                      .fading = fading_start(station->fading_hz, station->seed)};
}

// From 0 to 1, and the same throughout a symbol.
static double symbol_value(const Intruder *intruder, double symbols) {
    Random random = {intruder->station->seed + (uint64_t)symbols};
    return random_between(&random, 0, 1);
}

static double burst(double time_s, double on_s, double cycle_s) {
    double into_s = fmod(time_s, cycle_s);
    return fmax(0, fmin(1, fmin(into_s, on_s - into_s) / BURST_EDGE_S));
}

static double rtty_hz(const Intruder *intruder, double time_s) {
    double frames = time_s * RTTY_BAUD / RTTY_FRAME_BITS;
    int bit = (int)((frames - floor(frames)) * RTTY_FRAME_BITS);
    unsigned frame = 0xc0U | (unsigned)(32 * symbol_value(intruder, frames)) << 1;
    return (frame >> bit & 1) ? RTTY_SHIFT_HZ / 2 : -RTTY_SHIFT_HZ / 2;
}

static double psk_level(const Intruder *intruder, double time_s) {
    double symbols = time_s * PSK_BAUD;
    double from = symbol_value(intruder, symbols) < 0.5 ? -1 : 1;
    double to = symbol_value(intruder, symbols + 1) < 0.5 ? -1 : 1;
    return from == to ? from : from * cos(M_PI * (symbols - floor(symbols)));
}

static double voice_pitch_hz(const Intruder *intruder, double time_s) {
    double syllables = time_s / SYLLABLE_S;
    double from = symbol_value(intruder, syllables + 1);
    double glide = from + (symbol_value(intruder, syllables + 2) - from) * fmod(syllables, 1);
    return VOICE_PITCH_HZ.low + glide * (VOICE_PITCH_HZ.high - VOICE_PITCH_HZ.low);
}

static float complex voice(const Intruder *intruder, double time_s) {
    double syllables = time_s / SYLLABLE_S;
    double vowel = symbol_value(intruder, syllables) / SPOKEN_SHARE;
    if (vowel > 1) {
        return 0;
    }
    float complex fundamental = phasor(intruder->turns);
    float complex harmonic = fundamental;
    float complex sum = 0;
    for (int i = 0; i < VOICE_HARMONICS; i++) {
        harmonic *= fundamental;
        float from_formant = (i - vowel * VOICE_HARMONICS / 2) / FORMANT_HARMONICS;
        sum += harmonic / (1 + from_formant * from_formant);
    }
    return sum * (float)(sin(M_PI * fmod(syllables, 1)) / sqrt(FORMANT_HARMONICS));
}

static float complex next_sample(Intruder *intruder, double time_s, double rate_hz) {
    double tone_hz = 0;
    double level = 1;
    switch (intruder->kind) {
    case INTRUDER_RTTY:
        tone_hz = rtty_hz(intruder, time_s);
        level = burst(time_s, RTTY_ON_S, RTTY_CYCLE_S);
        break;
    case INTRUDER_FT8:
        tone_hz = FT8_BAUD * floor(FT8_TONES * symbol_value(intruder, time_s * FT8_BAUD));
        level = burst(time_s, FT8_ON_S, FT8_CYCLE_S);
        break;
    case INTRUDER_PSK31:
        level = psk_level(intruder, time_s);
        break;
    case INTRUDER_VOICE:
        intruder->turns += voice_pitch_hz(intruder, time_s) / rate_hz;
        return voice(intruder, time_s);
    case INTRUDER_BIRDIE:
        tone_hz = BIRDIE_SWING_HZ * sin(2 * M_PI * time_s / BIRDIE_CYCLE_S);
        break;
    case INTRUDER_CARRIER:
    case INTRUDER_KINDS:
        break;
    }
    intruder->turns += tone_hz / rate_hz;
    return (float)level * phasor(intruder->turns);
}

void intruder_add(Intruder *intruder, const LaneStretch *stretch) {
    const Station *station = intruder->station;
    float amplitude = pow(10, station->snr_db / 20);
    double tone_hz = station->offset_hz - stretch->center_hz;
    // So that two of a kind do not start and stop together.
    double lead_s = FT8_CYCLE_S * symbol_value(intruder, 0);
    for (size_t i = 0; i < stretch->count; i++) {
        double time_s = stretch->start_s + i / stretch->rate_hz;
        stretch->samples[i] += amplitude * fading_gain(&intruder->fading, time_s) *
                               phasor(tone_hz * time_s) *
                               next_sample(intruder, time_s + lead_s, stretch->rate_hz);
    }
}
