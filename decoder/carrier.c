#include "decoder/carrier.h"

#include <math.h>

// A scan sums each piece of the window at LANES frequencies, a step apart.
static const float COARSE_STEP_HZ = 2.5F;
static const float COARSE_PIECE_S = 0.33F;
static const float FINE_STEP_HZ = 0.3F;
static const float FINE_PIECE_S = 2.5F;
// Ticks are summed first while no lane turns further than this. More is quicker, and favours the
// middle lanes.
static const float MOST_TURNS = 0.15F;
// Over the noise, in one piece. Lower hears weaker signals, and wakes the decoder more often.
static const float LEAST_STRENGTH = 7;

// A carrier has moved when its latest marks are this many times stronger somewhere else.
static const float MOVED_RATIO = 3;
static const float MOVED_STEP_HZ = 6;
static const float MOVED_WITHIN_S = 0.45F;
static const float MOVED_STRENGTH = 60; // over the noise

static float lane_hz(float lane, float step_hz) {
    return (lane - (LANES - 1) / 2.0F) * step_hz;
}

typedef struct {
    float turn_re[LANES]; // for each group
    float turn_im[LANES];
    float total[LANES];   // power over the noise, summed over the pieces
    float highest[LANES]; // in any one piece
    int group;            // ticks
} Scan;

VECTORISED static void start_scan(Scan *scan, const Window *window, float shift_hz, float step_hz) {
    float widest_hz = fabsf(shift_hz) + lane_hz(LANES - 1, step_hz);
    scan->group = max_int((int)(MOST_TURNS / (widest_hz * window->tick_s)), 1);
    float group_s = (float)scan->group * window->tick_s;
    EACH_LANE(lane) {
        // A quarter of the angle is under 1.2, where these series hold.
        float x = (float)M_PI_2 * group_s * (shift_hz + lane_hz((float)lane, step_hz));
        float s = x * x;
        float sine = x * (1 - s / 6 * (1 - s / 20 * (1 - s / 42 * (1 - s / 72))));
        float cosine = 1 - s / 2 * (1 - s / 12 * (1 - s / 30 * (1 - s / 56)));
        float half_re = cosine * cosine - sine * sine;
        float half_im = 2 * sine * cosine;
        scan->turn_re[lane] = half_re * half_re - half_im * half_im;
        scan->turn_im[lane] = 2 * half_re * half_im;
        scan->total[lane] = 0;
        scan->highest[lane] = 0;
    }
}

VECTORISED static void scan_piece(Scan *restrict scan, const Window *restrict window, int first,
                                  int end) {
    float re[LANES] = {0};
    float im[LANES] = {0};
    float weight = 1e-12F;
    for (int at = first; at < end; at += scan->group) {
        float sum_re = 0;
        float sum_im = 0;
        float sum_weight = 0;
        for (int i = at; i < min_int(at + scan->group, end); i++) {
            sum_re += ticks_of(window->re)[i];
            sum_im += ticks_of(window->im)[i];
            sum_weight += ticks_of(window->weight)[i];
        }
        weight += sum_weight;
        EACH_LANE(lane) {
            float turned = re[lane] * scan->turn_re[lane] - im[lane] * scan->turn_im[lane];
            im[lane] = re[lane] * scan->turn_im[lane] + im[lane] * scan->turn_re[lane] + sum_im;
            re[lane] = turned + sum_re;
        }
    }
    EACH_LANE(lane) {
        float power = (re[lane] * re[lane] + im[lane] * im[lane]) / weight;
        scan->total[lane] += power;
        scan->highest[lane] = larger(scan->highest[lane], power);
    }
}

static void scan_from(Scan *scan, const Window *window, int first, float piece_s) {
    int ticks = window->count - first;
    int pieces = 1 + (int)((float)ticks * window->tick_s / piece_s);
    for (int piece = 0; piece < pieces; piece++) {
        scan_piece(scan, window, first + ticks * piece / pieces,
                   first + ticks * (piece + 1) / pieces);
    }
}

static int strongest(const Scan *scan) {
    int best = LANES / 2;
    for (int lane = 0; lane < LANES; lane++) {
        best = scan->total[lane] > scan->total[best] ? lane : best;
    }
    return best;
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
    Scan fine;
    start_scan(&fine, window, (float)(near_hz - window->freq_hz), FINE_STEP_HZ);
    scan_from(&fine, window, first, FINE_PIECE_S);
    return near_hz + lane_hz(summit(fine.total, strongest(&fine)), FINE_STEP_HZ);
}

bool carrier_moved(const Window *window, const Keying *keying, double *freq_hz) {
    float step_hz = smaller(MOVED_STEP_HZ, 0.7F / window->tick_s / LANES);
    Scan scan;
    start_scan(&scan, window, 0, step_hz);
    int earliest = 0;
    for (int i = keying->count - 1; i >= 0; i--) {
        int up = window_tick(window, keying->marks[i].up);
        earliest = max_int(earliest, up - (int)(MOVED_WITHIN_S / window->tick_s));
        if (up <= earliest) {
            break;
        }
        scan_piece(&scan, window, window_tick(window, keying->marks[i].down), up);
    }
    int best = strongest(&scan);
    float here = larger(scan.total[LANES / 2 - 1], scan.total[LANES / 2]);
    *freq_hz = window->freq_hz + lane_hz(summit(scan.total, best), step_hz);
    return scan.total[best] > larger(MOVED_RATIO * here, MOVED_STRENGTH);
}

bool carrier_find(const Window *window, int first, Bounds own, double *freq_hz) {
    Scan coarse;
    start_scan(&coarse, window, 0, COARSE_STEP_HZ);
    scan_from(&coarse, window, first, COARSE_PIECE_S);
    const float *power = coarse.total;
    float best = 0;
    for (int lane = 1; lane < LANES - 1; lane++) {
        if (power[lane] <= best || power[lane] < larger(power[lane - 1], power[lane + 1]) ||
            coarse.highest[lane] < LEAST_STRENGTH) {
            continue;
        }
        double found_hz = window->freq_hz + lane_hz(summit(power, lane), COARSE_STEP_HZ);
        if (found_hz >= own.low_hz && found_hz <= own.high_hz) {
            best = power[lane];
            *freq_hz = found_hz;
        }
    }
    if (best > 0) {
        *freq_hz = carrier_refine(window, first, *freq_hz);
    }
    return best > 0;
}
