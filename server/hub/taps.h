// What clients want to see of one receiver's frames. The loop says what; the signal thread computes
// it, once for all who ask for the same.
#pragma once

#include <sys/queue.h>

#include "server/receiver/view.h"

enum {
    TAPS_MAX = 64,                  // different ones for a receiver, since each costs signal time
    TAPS_MAX_FRAMES = 4 * TAPS_MAX, // waiting for the loop; more are dropped
    TAPS_MAX_STATIONS = 4096,
};

typedef enum {
    TAP_SPECTRUM,
    TAP_CLOSE_UP,
    TAP_SIGNAL,   // at low_hz
    TAP_STATIONS, // runs without being opened
} TapKind;

typedef struct {
    TapKind kind;
    double low_hz;
    double high_hz;
    int columns;
} TapSettings;

typedef struct Frame {
    uint64_t tap; // 0 for TAP_STATIONS
    TapSettings settings;
    double t;
    double frame_s;
    int count;  // rows, samples or stations
    void *data; // float, float complex or ViewStation
    STAILQ_ENTRY(Frame) link;
} Frame;

typedef struct Taps Taps;

Taps *taps_create(void);
void taps_destroy(Taps *taps);

// A number that no other tap of these has had; 0 if there are too many.
uint64_t taps_open(Taps *taps, const TapSettings *settings);
void taps_close(Taps *taps, uint64_t tap);

// On the signal thread.
void taps_execute(Taps *taps, const ReceiverView *view);

// The oldest frame, or NULL.
Frame *taps_take(Taps *taps);
void frame_destroy(Frame *frame);
