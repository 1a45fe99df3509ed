// What a receiver sees in its newest frame, for waterfalls, station lists and listening.
// Frequencies are absolute, as in events.
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    VIEW_SAMPLES = 32, // in a frame of one frequency's signal
    VIEW_STEPS = 8,    // rows in a frame of a close-up
};

typedef struct ReceiverView ReceiverView;

typedef struct {
    double freq_hz;
    uint32_t channel; // as in events
    float wpm;
    float snr_db;
    bool sending; // its key was down in the last half second
} ViewStation;

// Seconds of input read, and seconds from one frame to the next.
double view_time(const ReceiverView *view);
double view_frame_s(const ReceiverView *view);

// One row of `columns` levels in dB, each the highest in its part of the range, at 4 Hz resolution.
// Full scale in a float is about 0 dB; beyond the band it is -200.
void view_spectrum(const ReceiverView *view, double low_hz, double high_hz, int columns, float *db);

// VIEW_STEPS such rows, oldest first, at 30 Hz resolution: each dit shows.
// Carriers between the columns are missed where those are more than 20 Hz apart.
void view_close_up(const ReceiverView *view, double low_hz, double high_hz, int columns, float *db);

// The signal within 100 Hz of a frequency, moved to 0 Hz. The frames of one frequency join
// smoothly.
void view_signal(const ReceiverView *view, double freq_hz, float complex samples[VIEW_SAMPLES]);

// The channels that have given text, by frequency. Returns how many, up to `most`.
int view_stations(const ReceiverView *view, ViewStation *stations, int most);
