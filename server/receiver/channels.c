#include "server/receiver/channels.h"

#include <math.h>
#include <stdlib.h>

#include "common/memory.h"

// Frames are 0.128 s.
enum {
    FALSE_ALARM_FRAMES = 20, // without a peak, for a channel that never gave a letter
    IDLE_FRAMES = 240,       // without either; longer remembers a sender through a longer break
    BUSY_FRAMES = 30, // after its last letter, in which a channel keeps others off its frequency
    MOST_CHANNELS = 16384,
};

static const double REACH_HZ = 16;  // a carrier this near a channel's centre is that channel's
static const double DOUBLED_HZ = 9; // channels that come this close are one
static const double NEAR_HZ = 200;
static const double HZ_FOR_EACH = 40; // of the band, on average: the limit on channels

static const float PEAK_DECAY = 0.9F; // each time that a carrier is heard
// In power. Lower keeps the strongest under overload more exactly, and swaps channels more often.
static const float DISPLACING_RATIO = 10;

void channels_start(Channels *channels, double rate_hz) {
    channels->capacity = (int)fmin(rate_hz / HZ_FOR_EACH, MOST_CHANNELS);
    channels->limit = channels->capacity;
    channels->all = allocate(channels->capacity, sizeof(Channel *));
    channels->count = 0;
}

void channels_stop(Channels *channels) {
    for (int i = 0; i < channels->count; i++) {
        channel_destroy(channels->all[i]);
    }
    free(channels->all);
}

// Channels that have given no Morse count as the weakest of all.
static float worth_of(const Channel *channel) {
    return channel->letters > 0 ? channel->power / channel->floor : 0;
}

static int weakest_first(const void *one, const void *other) {
    float a = worth_of(*(Channel *const *)one);
    float b = worth_of(*(Channel *const *)other);
    return (a > b) - (a < b);
}

int channels_limit(Channels *channels, int most) {
    channels->limit = most > 0 ? min_int(most, channels->capacity) : channels->capacity;
    Channel **open = allocate(channels->count + 1, sizeof(Channel *));
    int count = 0;
    for (int i = 0; i < channels->count; i++) {
        open[count] = channels->all[i];
        count += !open[count]->closing;
    }
    qsort(open, count, sizeof(Channel *), weakest_first);
    int excess = max_int(count - channels->limit, 0);
    for (int i = 0; i < excess; i++) {
        open[i]->closing = true;
    }
    free(open);
    return excess;
}

static double center_of(const Channels *channels, int index) {
    if (index < 0 || index >= channels->count) {
        return index < 0 ? -INFINITY : INFINITY;
    }
    return channels->all[index]->tuning.center_hz;
}

int channels_find(const Channels *channels, double offset_hz) {
    int low = 0;
    for (int high = channels->count; low < high;) {
        int middle = (low + high) / 2;
        if (center_of(channels, middle) < offset_hz) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool make_room(Channels *channels, float power) {
    if (channels->count < channels->limit) {
        return true;
    }
    if (channels->count == channels->capacity || power < DISPLACING_RATIO * channels->least_peak) {
        return false;
    }
    Channel *weakest = NULL;
    for (int i = 0; i < channels->count; i++) {
        Channel *channel = channels->all[i];
        weakest =
            !channel->closing && (!weakest || channel->peak < weakest->peak) ? channel : weakest;
    }
    channels->least_peak = weakest ? weakest->peak : INFINITY;
    if (!weakest || power < DISPLACING_RATIO * weakest->peak) {
        return false;
    }
    weakest->closing = true;
    return true;
}

static void note_peak(Channel *channel, int64_t frame, float power) {
    channel->peak_frame = frame;
    channel->peak = larger(power, PEAK_DECAY * channel->peak);
}

void channels_hear(Channels *channels, const Filterbank *bank, const Carrier *carrier) {
    int above = channels_find(channels, carrier->offset_hz);
    double up_hz = center_of(channels, above) - carrier->offset_hz;
    double down_hz = carrier->offset_hz - center_of(channels, above - 1);
    Channel **place = channels->all + above;
    if (fmin(up_hz, down_hz) < REACH_HZ) {
        note_peak(place[up_hz < down_hz ? 0 : -1], filterbank_frames(bank), carrier->power);
    } else if (make_room(channels, carrier->power)) {
        memmove(place + 1, place, (channels->count++ - above) * sizeof(Channel *));
        *place = channel_create(bank, carrier->offset_hz, ++channels->opened);
        note_peak(*place, filterbank_frames(bank), carrier->power);
    }
}

static bool is_idle(const Channel *channel, int64_t frame) {
    if (channel->letters == 0) {
        return frame - channel->peak_frame > FALSE_ALARM_FRAMES;
    }
    return frame - channel->peak_frame > IDLE_FRAMES && frame - channel->letter_frame > IDLE_FRAMES;
}

static void restore_order(Channels *channels) {
    for (int i = 1; i < channels->count; i++) {
        Channel *moved = channels->all[i];
        int at = i;
        for (; center_of(channels, at - 1) > moved->tuning.center_hz; at--) {
            channels->all[at] = channels->all[at - 1];
        }
        channels->all[at] = moved;
    }
}

// The nearest channel in one direction that has lately given Morse, if it is near enough to matter.
static double next_station(const Channels *channels, int index, int step, int64_t frame) {
    double center_hz = center_of(channels, index);
    for (int i = index + step; fabs(center_of(channels, i) - center_hz) < NEAR_HZ; i += step) {
        const Channel *other = channels->all[i];
        if (other->letters > 0 && frame - other->letter_frame < BUSY_FRAMES &&
            !channel_is_twin(channels->all[index], other)) {
            return other->tuning.center_hz;
        }
    }
    return center_hz + step * NEAR_HZ;
}

// The one that gave the later letter carries on, and reads all that the other has not given.
static void merge(Channel *one, Channel *other) {
    Channel *dropped = other->letter_end > one->letter_end ? one : other;
    dropped->closing = true;
    dropped->merged = true;
}

void channels_arrange(Channels *channels, int64_t frame) {
    restore_order(channels);
    channels->least_peak = 0;
    for (int i = 0; i < channels->count; i++) {
        Channel *channel = channels->all[i];
        Tuning *tuning = &channel->tuning;
        tuning->own = (Bounds){(tuning->center_hz + center_of(channels, i - 1)) / 2,
                               (tuning->center_hz + center_of(channels, i + 1)) / 2};
        tuning->free = (Bounds){(tuning->center_hz + next_station(channels, i, -1, frame)) / 2,
                                (tuning->center_hz + next_station(channels, i, 1, frame)) / 2};
        channel->closing |= is_idle(channel, frame);
        if (!channel->closing && center_of(channels, i + 1) - tuning->center_hz < DOUBLED_HZ) {
            merge(channel, channels->all[i + 1]);
        }
    }
}

void channels_sweep(Channels *channels) {
    int kept = 0;
    for (int i = 0; i < channels->count; i++) {
        if (channels->all[i]->closing) {
            channel_destroy(channels->all[i]);
        } else {
            channels->all[kept++] = channels->all[i];
        }
    }
    channels->count = kept;
}
