// How a receiver is doing.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    FEED_MESSAGE_BYTES = 256
};

typedef enum {
    FEED_RUNNING, // as every feed starts
    FEED_WAITING, // the radio is gone or silent, and is being opened again
    FEED_ENDED,   // the recording or pipe is over
    FEED_FAILED,  // for good
} FeedState;

typedef struct {
    FeedState state;
    bool no_signal;         // the samples are constant
    bool clipping;          // they reach full scale
    uint64_t lost_samples;  // since the start
    uint64_t overflows;     // since the start
    int channels;           // being decoded now
    uint64_t shed_channels; // closed under overload, since the start
    double load;            // processing time over signal time; at 1 it only just keeps up
    char message[FEED_MESSAGE_BYTES]; // what is wrong, in plain words; empty if nothing is
} FeedHealth;
