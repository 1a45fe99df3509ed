// Works out how many samples a radio lost, since an overflow does not say. It goes by the radio's
// timestamps where those have proved right, and otherwise by how far the count trails the clock.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// One read's samples.
typedef struct {
    size_t count;
    double now_s;     // by a monotonic clock, when they came
    bool stamped;     // the radio gave the next field
    int64_t stamp_ns; // of the first sample, by the radio's clock
} Arrival;

// Start it with the rate and everything else zero.
typedef struct {
    double rate_hz;
    bool measuring; // there is a gap whose length is not known yet

    uint64_t counted;   // samples given or lost
    double usual_lag_s; // of the clock over the count, when nothing waits in the driver
    Arrival previous;   // not stamped if the stream has begun anew
    int stamps_right;   // in a row, up to the number that earns trust

    double measure_end_s;
    double least_lag_s; // since the gap
    bool gap_again;     // while measuring
} Timekeeper;

// The radio has reported an overflow. Before the first samples that means nothing.
void timekeeper_note_gap(Timekeeper *keeper);

// Returns how many samples were lost: before these, or where measuring began. It stays 0 until the
// measuring ends.
uint64_t timekeeper_arrive(Timekeeper *keeper, const Arrival *arrival);

// Ends the measuring early, and returns the best guess.
uint64_t timekeeper_settle(Timekeeper *keeper);

// While the radio is closed: returns the samples that would have come by now.
uint64_t timekeeper_idle(Timekeeper *keeper, double now_s);
