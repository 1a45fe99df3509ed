// One carrier that is being followed. Frequencies are offsets from the receiver's centre.
#pragma once

#include "channelizer/channelizer.h"
#include "decoder/decoder.h"
#include "decoder/spotter/spotter.h"
#include "proto/event.h"

// Frames from one round of decoding to the next.
enum {
    SHORTEST_ROUND = 2,
    LONGEST_ROUND = 6
};

typedef struct {
    Tuning tuning;
    Decoder *decoder;     // made by the first worker, since that takes a while
    int64_t next_frame;   // the first that the decoder has not had
    int64_t peak_frame;   // when its carrier last stood out
    float peak;           // the power with which it did, at its recent highest
    int64_t letter_frame; // when it last gave a letter; 0 if it never has
    int64_t letter_end;   // the sample at which that letter ended
    int letters;          // ever given
    float floor;          // noise per narrow sample
    int64_t next_floor;   // the frame at which to measure it again
    float power;          // of its last sender
    bool closing;
    bool merged;        // it closes because another channel has its signal
    uint64_t serial;    // counts every channel opened
    uint64_t twin;      // the serial of the channel whose signal it last mimicked
    int64_t twin_frame; // when
    int mimicked;       // letters, ever

    uint32_t number;         // as in events; 0 until it has given one
    SpotterChannel *spotter; // NULL until then
    double published_hz;     // of its last event
    float wpm;               // of its last letter
    float snr_db;            // the same
    bool has_text;
    char draft[EVENT_TEXT_BYTES]; // as last given out
} Channel;

// It starts as far back as the filter bank remembers.
Channel *channel_create(const Filterbank *bank, double offset_hz, uint64_t serial);
void channel_destroy(Channel *channel);

// Says that it is the next to catch up on this thread.
void channel_prefetch(const Channel *channel, const Filterbank *bank);

// Decodes the frames that it has not had yet. Channels may do so on several threads at once.
void channel_catch_up(Channel *channel, const Channelizer *channelizer, Reader *reader,
                      bool open_squelch);

// Notes that a channel has just mimicked another.
void channel_pair(Channel *ghost, const Channel *real);

// Whether it has mimicked others often, and lately.
bool channel_is_haunted(const Channel *channel);

// Whether two channels have lately carried the same signal.
bool channel_is_twin(const Channel *one, const Channel *other);

// Notes a letter that has proved to be its own, and moves towards its carrier.
void channel_follow(Channel *channel, const Letter *letter);
