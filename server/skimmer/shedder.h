// Decides how many channels a receiver may run, so that it keeps up with its input.
#pragma once

#include <stdbool.h>

enum {
    SHEDDER_MIN_CHANNELS = 8
};

// Start it with `max_load` and everything else zero.
typedef struct {
    double max_load; // the share of real time that decoding may take
    int limit;       // on channels; 0 for none
    double load;     // over the last second or so

    double behind_s; // work that was not done in time, and has not been made up
    double busy_s;   // in this period
    double signal_s; // in this period
    int calm_periods;
} Shedder;

// It took `busy_s` to decode `signal_s` of input. True if the limit has changed.
bool shedder_execute(Shedder *shedder, double busy_s, double signal_s, int channels);
