#include "server/skimmer/health.h"

#include <inttypes.h>
#include <stdio.h>

#include "server/system/clock.h"
#include "server/system/log.h"

enum {
    REPEAT_S = 60, // so that a fault that lasts for months does not fill the disk
    REPEAT_LEVELS_S = 3600,
};

static const char NO_SIGNAL[] =
    "no signal: the samples do not change; check the input and the gain";
static const char CLIPPING[] = "the input is clipping, which makes false signals; lower the gain";

static bool is_due(double *next_s, double interval_s) {
    double now_s = clock_monotonic_s();
    bool due = now_s >= *next_s;
    *next_s = due ? now_s + interval_s : *next_s;
    return due;
}

void health_note_block(Health *health, Receiver *receiver, Block block, double busy_s) {
    double rate_hz = health->source->rate_hz;
    if (block.samples) {
        health->meter.rate_hz = rate_hz;
        level_meter_execute(&health->meter, block.samples, block.count);
    } else {
        health->figures.lost_samples += block.count;
    }
    int channels = receiver_channel_count(receiver);
    health->figures.channels = channels;
    if (shedder_execute(&health->shedder, busy_s, (double)block.count / rate_hz, channels)) {
        health->figures.shed_channels +=
            (uint64_t)receiver_limit_channels(receiver, health->shedder.limit);
    }
}

static void log_overload(Health *health) {
    const char *name = health->source->name;
    int limit = health->shedder.limit;
    bool tighter = limit > 0 && (health->told_limit == 0 || limit < health->told_limit);
    if (tighter && is_due(&health->next_shedding_s, REPEAT_S)) {
        log_line("%s: overloaded, so the weakest channels are shed and at most %d decoded; lower "
                 "the rate, or give it more threads",
                 name, limit);
        health->told_limit = limit;
    } else if (limit == 0 && health->told_limit > 0) {
        log_line("%s: the overload is over, and every signal is decoded again", name);
        health->told_limit = 0;
    }
}

static void log_news(Health *health) {
    const FeedHealth *figures = &health->figures;
    const char *name = health->source->name;
    if (figures->no_signal && !health->told_no_signal &&
        is_due(&health->next_no_signal_s, REPEAT_S)) {
        log_line("%s: %s", name, NO_SIGNAL);
        health->told_no_signal = true;
    } else if (!health->meter.no_signal && health->told_no_signal) {
        log_line("%s: the signal is back", name);
        health->told_no_signal = false;
    }
    if (figures->clipping && is_due(&health->next_clipping_s, REPEAT_LEVELS_S)) {
        log_line("%s: %s", name, CLIPPING);
    }
    if (figures->overflows > health->told_overflows && is_due(&health->next_overflow_s, REPEAT_S)) {
        log_line("%s: the radio overflowed and lost samples (%" PRIu64 " so far); if it goes on, "
                 "lower the rate",
                 name, figures->overflows);
        health->told_overflows = figures->overflows;
    }
}

// The gravest of what is wrong.
static void describe(Health *health, const RadioCondition *condition) {
    FeedHealth *figures = &health->figures;
    const char *message = figures->clipping ? CLIPPING : "";
    char overload[FEED_MESSAGE_BYTES];
    if (condition->waiting) {
        message = condition->cause.text;
    } else if (figures->no_signal) {
        message = NO_SIGNAL;
    } else if (health->shedder.limit > 0) {
        (void)snprintf(overload, sizeof overload, "overloaded: at most %d channels are decoded",
                       health->shedder.limit);
        message = overload;
    }
    (void)snprintf(figures->message, FEED_MESSAGE_BYTES, "%.*s", FEED_MESSAGE_BYTES - 1, message);
}

const FeedHealth *health_report(Health *health) {
    RadioCondition condition = health->radio ? radio_condition(health->radio) : (RadioCondition){0};
    FeedHealth *figures = &health->figures;
    figures->state = condition.waiting ? FEED_WAITING : FEED_RUNNING;
    figures->overflows = condition.overflows;
    figures->no_signal = health->meter.no_signal && !condition.waiting;
    figures->clipping = health->meter.clipping && !condition.waiting;
    figures->load = health->shedder.load;
    describe(health, &condition);
    log_news(health);
    log_overload(health);
    return figures;
}
