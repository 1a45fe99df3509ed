#include "server/skimmer/level_meter.h"

#include <math.h>

enum {
    CONSTANT_SECONDS = 2,
    CLIPPING_SECONDS = 10, // longer than a station's pauses, so that the report does not flicker
};

// Converters of 8 bits end a step or two short of 1.
static const float FULL_SCALE_LOW = 0.98f;
static const float FULL_SCALE_HIGH = 1.01f;
static const double CLIPPED_SHARE = 1e-3; // static crashes stay below it

static void judge_second(LevelMeter *meter) {
    if (meter->changes > 1) {
        meter->constant_seconds = 0;
    } else if (meter->constant_seconds < CONSTANT_SECONDS) {
        meter->constant_seconds++;
    }
    meter->no_signal = meter->constant_seconds == CONSTANT_SECONDS;

    // Floats on another scale pass through 1 and go on; clipped ones pile up there.
    bool clipped = (double)meter->at_full_scale > CLIPPED_SHARE * (double)meter->count &&
                   meter->past_full_scale < meter->at_full_scale / 2 && meter->changes > 1;
    if (clipped) {
        meter->clipping_seconds = CLIPPING_SECONDS;
    } else if (meter->clipping_seconds > 0) {
        meter->clipping_seconds--;
    }
    meter->clipping = meter->clipping_seconds > 0;
    meter->count = meter->changes = meter->at_full_scale = meter->past_full_scale = 0;
}

static void tally(LevelMeter *meter, const float complex *samples, size_t count) {
    const float *parts = (const float *)samples;
    unsigned high = 0;
    unsigned past = 0;
    for (size_t i = 0; i < 2 * count; i++) {
        high += fabsf(parts[i]) >= FULL_SCALE_LOW;
        past += fabsf(parts[i]) > FULL_SCALE_HIGH;
    }
    meter->at_full_scale += high - past;
    meter->past_full_scale += past;
    meter->count += count;
    // One change is the step into silence; a second shows life.
    for (size_t i = 0; i < count && meter->changes < 2; i++) {
        meter->changes += samples[i] != meter->last;
        meter->last = samples[i];
    }
}

void level_meter_execute(LevelMeter *meter, const float complex *samples, size_t count) {
    size_t second = (size_t)meter->rate_hz;
    while (count > 0) {
        size_t part = count < second - meter->count ? count : second - meter->count;
        tally(meter, samples, part);
        if (meter->count == second) {
            judge_second(meter);
        }
        samples += part;
        count -= part;
    }
}
