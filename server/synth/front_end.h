// What lies between the stations and the file: noise, static and the receiver's faults.
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    FRONT_END_MAX_RATE_PER_FILTER = 2000 // a narrower filter's poles do not fit in floats
};

// All zero is a perfect receiver in white noise.
typedef struct {
    bool no_noise;
    double crashes_per_s; // of static
    double filter_hz;     // width of a filter around the first station
    double agc_s;         // how fast an AGC recovers
    double image_db;      // how far down the I/Q image is
    double dc_db;         // a DC offset, over the noise in 500 Hz
    double harmonics_db;  // how far down the second and third are
    double clip_db;       // how far the stations are driven past the limit
} Faults;

typedef struct {
    Faults faults;
    double rate_hz;
    bool audio;          // the output is real
    double tuned_hz;     // the middle of the filter
    double signal_power; // of all stations at once, where the noise in 500 Hz has power 1
    uint64_t seed;
} FrontEndSettings;

typedef struct FrontEnd FrontEnd;

FrontEnd *front_end_create(const FrontEndSettings *settings);
void front_end_destroy(FrontEnd *front_end);

// In place. I and Q come out within ±1.
void front_end_execute(FrontEnd *front_end, float complex *samples, size_t count);

// The amplitude at its output of a carrier as strong as the noise in 500 Hz, with no AGC.
double front_end_noise_amplitude(const FrontEnd *front_end);
