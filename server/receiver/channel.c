#include "server/receiver/channel.h"

#include <math.h>
#include <stdlib.h>

#include "common/memory.h"

enum {
    FLOOR_EVERY = 24, // frames
    TWIN_FRAMES = 50,
    OFTEN = 6, // letters
};

// Of each letter. Slow, so that a channel stays with a runner while a caller sends.
static const double FOLLOW_GAIN = 0.15;

static const double LEASH_HZ = 15; // but it never falls further behind a carrier than this

Channel *channel_create(const Filterbank *bank, double offset_hz, uint64_t serial) {
    int64_t frames = filterbank_frames(bank);
    Channel *channel = allocate(1, sizeof *channel);
    channel->tuning = (Tuning){.center_hz = offset_hz};
    channel->next_frame = frames > FILTERBANK_HISTORY ? frames - FILTERBANK_HISTORY : 0;
    channel->serial = serial;
    return channel;
}

void channel_destroy(Channel *channel) {
    if (channel->decoder) {
        decoder_destroy(channel->decoder);
    }
    free(channel);
}

static void keep_up(Channel *channel) {
    Tuning *tuning = &channel->tuning;
    double carrier_hz = 0;
    if (decoder_carrier(channel->decoder, &carrier_hz)) {
        tuning->center_hz =
            fmax(fmin(tuning->center_hz, carrier_hz + LEASH_HZ), carrier_hz - LEASH_HZ);
    }
}

void channel_prefetch(const Channel *channel, const Filterbank *bank) {
    if (channel->decoder) {
        filterbank_prefetch(bank, channel->next_frame, channel->tuning.center_hz);
        decoder_prefetch(channel->decoder, (int)(filterbank_frames(bank) - channel->next_frame));
    }
}

void channel_catch_up(Channel *channel, const Channelizer *channelizer, Reader *reader,
                      bool open_squelch) {
    const Filterbank *bank = channelizer_filterbank(channelizer);
    int64_t frames = filterbank_frames(bank);
    if (!channel->decoder) {
        channel->decoder =
            decoder_create(2 * NARROW_BLOCK * filterbank_bin_hz(bank), channel->next_frame);
        if (open_squelch) {
            decoder_open_squelch(channel->decoder);
        }
    }
    if (frames >= channel->next_floor) {
        channel->floor = channelizer_floor(channelizer, channel->tuning.center_hz);
        channel->next_floor = frames + FLOOR_EVERY;
        decoder_set_floor(channel->decoder, channel->floor);
    }
    while (channel->next_frame < frames) {
        NarrowBlock block;
        filterbank_extract(bank, channel->next_frame++, channel->tuning.center_hz, &block);
        decoder_add(channel->decoder, reader, &block, &channel->tuning);
        if ((frames - channel->next_frame) % LONGEST_ROUND == 0) {
            decoder_read(channel->decoder, reader);
            keep_up(channel);
        }
    }
    channel->power = decoder_power(channel->decoder);
    if (channel->closing) {
        decoder_finish(channel->decoder, reader);
    }
}

void channel_pair(Channel *ghost, const Channel *real) {
    ghost->twin = real->serial;
    ghost->twin_frame = ghost->next_frame;
}

static uint64_t original_of(const Channel *channel) {
    bool mimics = channel->twin != 0 && channel->next_frame - channel->twin_frame < TWIN_FRAMES;
    return mimics ? channel->twin : channel->serial;
}

bool channel_is_haunted(const Channel *channel) {
    return channel->mimicked > OFTEN && original_of(channel) != channel->serial;
}

bool channel_is_twin(const Channel *one, const Channel *other) {
    return original_of(one) == other->serial || original_of(other) == one->serial ||
           original_of(one) == original_of(other);
}

void channel_follow(Channel *channel, const Letter *letter) {
    channel->letters++;
    channel->letter_end = decoder_sample_at(channel->decoder, letter->end_s);
    channel->wpm = letter->wpm;
    channel->snr_db = letter->snr_db;
    channel->letter_frame = channel->next_frame;
    channel->tuning.center_hz += FOLLOW_GAIN * (letter->freq_hz - channel->tuning.center_hz);
}
