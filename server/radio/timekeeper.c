#include "server/radio/timekeeper.h"

#include <math.h>

enum {
    STAMPS_FOR_TRUST = 3 // some drivers stamp in other units, or always with 0
};

// After an overflow the driver hands over its backlog first, which looks like more loss. Longer is
// surer to see it caught up, but holds back the samples.
static const double MEASURE_S = 1;
static const double MAX_CLOCK_DRIFT = 1e-3;     // between the radio's crystal and the machine's
static const double STAMP_SLACK_S = 2e-6;       // for stamps that are rounded
static const double MAX_STAMP_OVER_CLOCK_S = 1; // a greater jump is a clock being set, not a loss

static double lag_s(const Timekeeper *keeper, double now_s) {
    return now_s - (double)keeper->counted / keeper->rate_hz;
}

static uint64_t count_as_lost(Timekeeper *keeper, double lost_s) {
    uint64_t lost = (uint64_t)llround(fmax(lost_s, 0) * keeper->rate_hz);
    keeper->counted += lost;
    return lost;
}

static void begin_measuring(Timekeeper *keeper) {
    keeper->measuring = true;
    keeper->gap_again = false;
    keeper->least_lag_s = INFINITY;
}

void timekeeper_note_gap(Timekeeper *keeper) {
    if (keeper->measuring) {
        keeper->gap_again = isfinite(keeper->least_lag_s);
    } else if (keeper->counted > 0) {
        begin_measuring(keeper);
    }
}

// Seconds lost just before these samples, or NAN if the stamps cannot tell.
static double gap_by_stamps(Timekeeper *keeper, const Arrival *arrival) {
    Arrival previous = keeper->previous;
    keeper->previous = *arrival;
    if (!previous.stamped || !arrival->stamped) {
        keeper->stamps_right = 0;
        return NAN;
    }
    // Unsigned, so that wild stamps wrap around.
    int64_t step_ns = (int64_t)((uint64_t)arrival->stamp_ns - (uint64_t)previous.stamp_ns);
    double length_s = (double)previous.count / keeper->rate_hz;
    double gap_s = (double)step_ns * 1e-9 - length_s;
    bool trusted = keeper->stamps_right == STAMPS_FOR_TRUST;
    if (fabs(gap_s) <= STAMP_SLACK_S + 0.5 / keeper->rate_hz + MAX_CLOCK_DRIFT * length_s) {
        keeper->stamps_right += !trusted;
        // Stamps that only count what was handed over run on smoothly across an overflow.
        return NAN;
    }
    double by_clock_s = lag_s(keeper, arrival->now_s) - keeper->usual_lag_s;
    if (trusted && gap_s > 0 && gap_s < by_clock_s + MAX_STAMP_OVER_CLOCK_S) {
        return gap_s;
    }
    keeper->stamps_right = 0;
    return NAN;
}

uint64_t timekeeper_settle(Timekeeper *keeper) {
    if (!keeper->measuring || !isfinite(keeper->least_lag_s)) {
        return 0;
    }
    uint64_t lost = count_as_lost(keeper, keeper->least_lag_s - keeper->usual_lag_s);
    keeper->measuring = false;
    if (keeper->gap_again) {
        begin_measuring(keeper);
    }
    return lost;
}

static uint64_t measure(Timekeeper *keeper, double now_s) {
    if (!isfinite(keeper->least_lag_s)) {
        keeper->measure_end_s = now_s + MEASURE_S;
    }
    keeper->least_lag_s = fmin(keeper->least_lag_s, lag_s(keeper, now_s));
    bool caught_up = keeper->least_lag_s <= keeper->usual_lag_s;
    return caught_up || now_s >= keeper->measure_end_s ? timekeeper_settle(keeper) : 0;
}

uint64_t timekeeper_arrive(Timekeeper *keeper, const Arrival *arrival) {
    bool first = keeper->counted == 0;
    keeper->counted += arrival->count;
    double stamped_gap_s = gap_by_stamps(keeper, arrival);
    uint64_t lost = 0;
    if (!isnan(stamped_gap_s)) {
        keeper->measuring = false;
        lost = count_as_lost(keeper, stamped_gap_s);
    } else if (keeper->measuring) {
        lost = measure(keeper, arrival->now_s);
    }
    if (!keeper->measuring) {
        double drift_s = MAX_CLOCK_DRIFT * (double)arrival->count / keeper->rate_hz;
        keeper->usual_lag_s =
            fmin(first ? INFINITY : keeper->usual_lag_s + drift_s, lag_s(keeper, arrival->now_s));
    }
    return lost;
}

uint64_t timekeeper_idle(Timekeeper *keeper, double now_s) {
    keeper->measuring = false;
    keeper->previous.stamped = false;
    return keeper->counted > 0 ? count_as_lost(keeper, lag_s(keeper, now_s) - keeper->usual_lag_s)
                               : 0;
}
