// The options that `replay` and `serve` share: how to read the input, and how to skim it.
#pragma once

#include "decoder/spotter/spotter.h"
#include "server/commands/options.h"
#include "server/sources/recording.h"

typedef struct {
    RecordingSettings recording;
    bool all_segments;
    int threads;
    Validation validation;
    // Paths. NULL if not given.
    const char *alphabet;
    const char *watch;
    const char *block;
    const char *scp;
    const char *cty;
} SkimOptions;

// As options_parse(), with the shared options added to the command's own.
bool skim_options_parse(SkimOptions *options, Usage usage, int argc, char **argv, int *status);
