// Joins the stages: samples in, events out. `serve` and `replay` both run it.
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

#include "common/problem.h"
#include "decoder/alphabet.h"
#include "decoder/spotter/spotter.h"
#include "proto/event.h"
#include "server/receiver/view.h"

enum {
    RECEIVER_MIN_RATE_HZ = 1000,
    RECEIVER_MAX_RATE_HZ = 10000000,
    RECEIVER_MAX_THREADS = 64,
};

typedef struct {
    double low_hz;
    double high_hz;
} FrequencyRange;

typedef struct {
    double rate_hz;                // complex samples a second
    double center_hz;              // added to every frequency; 0 if unknown
    bool audio;                    // real samples, imaginary part 0: only positive pitches count
    const FrequencyRange *skipped; // absolute ranges in which no channel opens
    size_t skipped_count;          // may be 0
    int threads;                   // 1 or more, the caller's own included
    const Alphabet *alphabet;      // must outlive the receiver
    SpotterSettings spotter;       // its lists must outlive the receiver
    bool open_squelch;             // gives every letter, for a made-up signal that holds only Morse
    // The same events may be handed over up to two seconds of input later, which keeps the threads
    // busier. It suits a file. Such a receiver cannot be watched, counted or limited.
    bool unhurried;
} ReceiverSettings;

// Runs on the thread that calls receiver_execute() or receiver_finish().
typedef void EventHandler(const Event *event, void *context);

typedef struct Receiver Receiver;

// NULL on failure. Create and destroy receivers on one thread: FFTW's planner is not thread-safe.
Receiver *receiver_create(const ReceiverSettings *settings, EventHandler *handler, void *context,
                          Problem *problem);
void receiver_destroy(Receiver *receiver);

// Takes any number of samples at any scale. The events do not depend on how the input is split.
void receiver_execute(Receiver *receiver, const float complex *samples, size_t count);

// Keeps time across samples that were lost, or that our own transmitter spoilt.
void receiver_skip(Receiver *receiver, size_t count);

// Under overload: closes the weakest channels beyond `most`, and opens only far stronger ones.
// 0 lifts the limit. Returns how many it closes.
int receiver_limit_channels(Receiver *receiver, int most);

// Channels being decoded, those that have given no text yet included.
int receiver_channel_count(const Receiver *receiver);

// Runs after each frame, about 8 times a second, on the same thread as the event handler.
// The view (see view.h) holds until it returns.
typedef void FrameHandler(const ReceiverView *view, void *context);
void receiver_watch(Receiver *receiver, FrameHandler *handler, void *context);

// Ends the input: gives out the last letters and spots, and closes every channel.
void receiver_finish(Receiver *receiver);
