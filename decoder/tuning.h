// Where a channel lies among the others. Frequencies are offsets.
#pragma once

typedef struct {
    double low_hz;
    double high_hz;
} Bounds;

typedef struct {
    double center_hz;
    Bounds own;  // halfway to the next channels: a new carrier beyond is theirs
    Bounds free; // halfway to the next that carry Morse: a moving carrier is followed this far
} Tuning;
