#include "server/skimmer/shedder.h"

#include <math.h>

enum {
    CALM_PERIODS = 5 // before each step back up
};

static const double PERIOD_S = 1;
static const double TOLERATED_BEHIND_S = 1; // shorter sheds for a passing load; longer delays spots
static const double MAX_BEHIND_S = 3;       // what is later than this is lost, not made up
static const double MAX_BLOCK_S = 0.8;      // longer is a suspended process, not work
static const double AIM = 0.75;             // of the greatest load, which leaves time to catch up
static const double CALM = 0.6;             // of the greatest load
static const double DEEPEST_CUT = 0.5;
static const double STEP_UP = 1.25;

static int next_limit(Shedder *shedder, int channels) {
    double share = shedder->load / shedder->max_load;
    bool calm = share < CALM && shedder->behind_s < TOLERATED_BEHIND_S;
    shedder->calm_periods = calm ? shedder->calm_periods + 1 : 0;
    if (shedder->behind_s >= TOLERATED_BEHIND_S && share > 1) {
        return (int)fmax(channels * fmax(AIM / share, DEEPEST_CUT), SHEDDER_MIN_CHANNELS);
    }
    if (shedder->calm_periods < CALM_PERIODS) {
        return shedder->limit;
    }
    shedder->calm_periods = 0;
    return channels * STEP_UP < shedder->limit ? 0 : (int)ceil(shedder->limit * STEP_UP);
}

bool shedder_execute(Shedder *shedder, double busy_s, double signal_s, int channels) {
    busy_s = fmin(busy_s, MAX_BLOCK_S);
    shedder->behind_s += busy_s / shedder->max_load - signal_s;
    shedder->behind_s = fmin(fmax(shedder->behind_s, 0), MAX_BEHIND_S);
    shedder->busy_s += busy_s;
    shedder->signal_s += signal_s;
    if (shedder->signal_s < PERIOD_S) {
        return false;
    }
    shedder->load = shedder->busy_s / shedder->signal_s;
    shedder->busy_s = 0;
    shedder->signal_s = 0;
    int old_limit = shedder->limit;
    shedder->limit = next_limit(shedder, channels);
    return shedder->limit != old_limit;
}
