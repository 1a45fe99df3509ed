// Where the keying goes, as people write it: serial:/dev/ttyUSB0,key=rts,ptt=none.
#pragma once

#include <limits.h>

#include "common/problem.h"

typedef enum {
    LINE_KEY,
    LINE_PTT,
    LINE_COUNT,
} Line;

typedef enum {
    OUTPUT_SERIAL,
    OUTPUT_GPIO,
    OUTPUT_WINKEYER,
    OUTPUT_TONE,
    OUTPUT_LOG,
} OutputKind;

// A GPIO pin is its offset on the chip instead.
enum {
    PIN_NONE = -1,
    PIN_DTR,
    PIN_RTS,
};

typedef struct {
    OutputKind kind;
    char path[PATH_MAX];
    int pins[LINE_COUNT];
    bool inverted[LINE_COUNT];
    double pitch_hz; // of a tone, like the next two
    double rate_hz;
    double level_percent; // of full scale
} OutputSpec;

// `needed` is the line that must have a pin.
bool output_spec_parse(const char *text, Line needed, OutputSpec *spec, Problem *problem);
