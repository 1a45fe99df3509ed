#include "server/synth/station.h"

#include <math.h>

#include "common/memory.h"

static const double CHIRP_SETTLE_S = 0.025; // a power supply's sag after key-down
static const double DOPPLER_STEP_S = 4;     // between a tracking receiver's corrections
static const int DOPPLER_STAIRS[] = {0, 1,  STATION_DOPPLER_STEPS,  1,
                                     0, -1, -STATION_DOPPLER_STEPS, -1};

// The integral of a triangle wave of frequency.
static double drift_turns(double drift_hz_s, double time_s) {
    double leg_s = 2 * STATION_MAX_DRIFT_HZ / fabs(drift_hz_s);
    double leg = round(time_s / leg_s);
    double from_middle_s = time_s - leg * leg_s;
    double turns = drift_hz_s / 2 * (from_middle_s * from_middle_s - leg_s * leg_s / 4);
    return fmod(leg, 2) == 0 ? turns : -turns;
}

// The integral of a staircase of frequency, which comes to nothing over a whole cycle.
static double doppler_turns(double step_hz, double time_s) {
    size_t stair_count = COUNT_OF(DOPPLER_STAIRS);
    double stairs = fmod(time_s / DOPPLER_STEP_S, stair_count);
    double sum = 0;
    for (size_t i = 0; i < stair_count; i++) {
        sum += DOPPLER_STAIRS[i] * fmax(0, fmin(1, stairs - i));
    }
    return sum * step_hz * DOPPLER_STEP_S;
}

static double flaw_turns(const Station *station, double time_s, double since_down_s) {
    const SignalFlaws *transmitter = &station->transmitter;
    double turns = 0;
    if (transmitter->drift_hz_s != 0) {
        turns += drift_turns(transmitter->drift_hz_s, time_s - station->on_frequency_s);
    }
    if (transmitter->doppler_step_hz != 0) {
        turns += doppler_turns(transmitter->doppler_step_hz, time_s);
    }
    if (transmitter->chirp_hz != 0) {
        turns -= transmitter->chirp_hz * CHIRP_SETTLE_S * exp(-since_down_s / CHIRP_SETTLE_S);
    }
    return turns;
}

static double start_turns(const Station *station, const KeyedMark *mark) {
    bool restarts = station->transmitter.phase_jumps || station->transmitter.chirp_hz != 0;
    Random random = {station->seed + (restarts ? (uint64_t)(mark->down_s * 1e6) : 0)};
    return random_between(&random, 0, 1);
}

bool station_add_mark(const Station *station, Fading *fading, const KeyedMark *mark,
                      const LaneStretch *stretch) {
    // The edges pass half height at the mark's times.
    double rise_s = station->transmitter.rise_s;
    double from_s = mark->down_s - rise_s / 2;
    double until_s = mark->up_s + rise_s / 2;
    double first = fmax(0, ceil((from_s - stretch->start_s) * stretch->rate_hz));
    double end = fmax(0, ceil((until_s - stretch->start_s) * stretch->rate_hz));
    if (first >= stretch->count) {
        return false;
    }
    float amplitude = pow(10, station->snr_db / 20);
    double turns = start_turns(station, mark);
    double tone_hz = station->offset_hz - stretch->center_hz;
    size_t stop = (size_t)fmin(end, stretch->count);
    for (size_t i = (size_t)first; i < stop; i++) {
        double time_s = stretch->start_s + i / stretch->rate_hz;
        double since_s = time_s - from_s;
        double risen = (since_s < until_s - time_s ? since_s : until_s - time_s) / rise_s;
        float level = risen < 1 ? amplitude * (1 - cosf(M_PI * risen)) / 2 : amplitude;
        stretch->samples[i] +=
            level * fading_gain(fading, time_s) *
            phasor(turns + tone_hz * time_s + flaw_turns(station, time_s, since_s));
    }
    return end <= stretch->count;
}

double station_wander_hz(const Station *station, double seconds) {
    const SignalFlaws *transmitter = &station->transmitter;
    return fmin(STATION_MAX_DRIFT_HZ, fabs(transmitter->drift_hz_s) * seconds / 2) +
           STATION_DOPPLER_STEPS * fabs(transmitter->doppler_step_hz);
}
