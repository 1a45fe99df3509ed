#include "server/receiver/channel.h"

#include <stdlib.h>

#include "common/memory.h"

enum {
    FLOOR_EVERY = 8 // frames
};

// Of each letter. Slow, so that a channel stays with a runner while a caller sends.
static const double FOLLOW_GAIN = 0.15;

Channel *channel_create(const Filterbank *bank, double offset_hz) {
    int64_t frames = filterbank_frames(bank);
    Channel *channel = allocate(1, sizeof *channel);
    channel->tuning = (Tuning){offset_hz, offset_hz, offset_hz};
    channel->next_frame = frames > FILTERBANK_HISTORY ? frames - FILTERBANK_HISTORY : 0;
    channel->peak_frame = frames;
    channel->decoder =
        decoder_create(2 * NARROW_BLOCK * filterbank_bin_hz(bank), channel->next_frame);
    return channel;
}

void channel_destroy(Channel *channel) {
    decoder_destroy(channel->decoder);
    free(channel);
}

void channel_catch_up(Channel *channel, const Channelizer *channelizer, Reader *reader) {
    const Filterbank *bank = channelizer_filterbank(channelizer);
    int64_t frames = filterbank_frames(bank);
    if (channel->floor <= 0 || frames % FLOOR_EVERY == 0) {
        channel->floor = channelizer_floor(channelizer, channel->tuning.center_hz);
    }
    for (; channel->next_frame < frames; channel->next_frame++) {
        NarrowBlock block;
        filterbank_extract(bank, channel->next_frame, channel->tuning.center_hz, &block);
        decoder_execute(channel->decoder, reader, &block, &channel->tuning, channel->floor);
    }
    if (channel->closing) {
        decoder_finish(channel->decoder, reader, &channel->tuning);
    }
}

void channel_follow(Channel *channel, const Letter *letter) {
    channel->letters++;
    channel->wpm = letter->wpm;
    channel->snr_db = letter->snr_db;
    channel->letter_frame = channel->next_frame;
    channel->tuning.center_hz += FOLLOW_GAIN * (letter->freq_hz - channel->tuning.center_hz);
}
