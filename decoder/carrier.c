#include "decoder/carrier.h"

#include <math.h>

// A scan sums each piece of the window at LANES frequencies, a step apart.
static const float COARSE_STEP_HZ = 2.5F;
static const float COARSE_PIECE_S = 0.33F;
static const float FINE_STEP_HZ = 0.3F;
static const float FINE_PIECE_S = 2.5F;
// Over the noise, in one piece. Lower hears weaker signals, and wakes the decoder more often.
static const float LEAST_STRENGTH = 7;

typedef struct {
    float total[LANES];   // power over the noise, summed over the pieces
    float highest[LANES]; // in any one piece
} Scan;

static float lane_hz(float lane, float step_hz) {
    return (lane - (LANES - 1) / 2.0F) * step_hz;
}

VECTORISED static Scan scan(const Window *window, int first, float shift_hz, float step_hz,
                            float piece_s) {
    float turn_re[LANES];
    float turn_im[LANES];
    EACH_LANE(lane) {
        // Under 0.6 in half the angle, where these series are good to a part in 100,000.
        float x = (float)M_PI * window->tick_s * (shift_hz + lane_hz((float)lane, step_hz));
        float sine = x * (1 - x * x / 6 * (1 - x * x / 20));
        float cosine = 1 - x * x / 2 * (1 - x * x / 12 * (1 - x * x / 30));
        turn_re[lane] = cosine * cosine - sine * sine;
        turn_im[lane] = 2 * sine * cosine;
    }
    Scan result = {{0}, {0}};
    int pieces = 1 + (int)((float)(window->count - first) * window->tick_s / piece_s);
    for (int piece = 0; piece < pieces; piece++) {
        float re[LANES] = {0};
        float im[LANES] = {0};
        float weight = 1e-12F;
        int end = first + (window->count - first) * (piece + 1) / pieces;
        for (int i = first + (window->count - first) * piece / pieces; i < end; i++) {
            EACH_LANE(lane) {
                float turned = re[lane] * turn_re[lane] - im[lane] * turn_im[lane];
                im[lane] = re[lane] * turn_im[lane] + im[lane] * turn_re[lane];
                im[lane] += ticks_of(window->im)[i];
                re[lane] = turned + ticks_of(window->re)[i];
            }
            weight += ticks_of(window->weight)[i];
        }
        EACH_LANE(lane) {
            float power = (re[lane] * re[lane] + im[lane] * im[lane]) / weight;
            result.total[lane] += power;
            result.highest[lane] = larger(result.highest[lane], power);
        }
    }
    return result;
}

static float summit(const float power[LANES], int lane) {
    if (lane == 0 || lane == LANES - 1) {
        return (float)lane;
    }
    float rise = power[lane] - power[lane - 1];
    float fall = power[lane] - power[lane + 1];
    return (float)lane + (rise + fall > 0 ? 0.5F * (rise - fall) / (rise + fall) : 0);
}

double carrier_refine(const Window *window, int first, double near_hz) {
    Scan fine = scan(window, first, (float)(near_hz - window->freq_hz), FINE_STEP_HZ, FINE_PIECE_S);
    int best = LANES / 2;
    for (int lane = 0; lane < LANES; lane++) {
        best = fine.total[lane] > fine.total[best] ? lane : best;
    }
    return near_hz + lane_hz(summit(fine.total, best), FINE_STEP_HZ);
}

bool carrier_find(const Window *window, int first, const Tuning *tuning, double *freq_hz) {
    Scan coarse = scan(window, first, 0, COARSE_STEP_HZ, COARSE_PIECE_S);
    const float *power = coarse.total;
    float best = 0;
    for (int lane = 1; lane < LANES - 1; lane++) {
        if (power[lane] <= best || power[lane] < larger(power[lane - 1], power[lane + 1]) ||
            coarse.highest[lane] < LEAST_STRENGTH) {
            continue;
        }
        double found_hz = window->freq_hz + lane_hz(summit(power, lane), COARSE_STEP_HZ);
        if (found_hz >= tuning->low_hz && found_hz <= tuning->high_hz) {
            best = power[lane];
            *freq_hz = found_hz;
        }
    }
    if (best > 0) {
        *freq_hz = carrier_refine(window, first, *freq_hz);
    }
    return best > 0;
}
