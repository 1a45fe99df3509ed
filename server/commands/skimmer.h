// A source joined to a receiver, as the options describe it. `replay` and `serve` each run one.
#pragma once

#include "server/commands/skim_options.h"
#include "server/receiver/receiver.h"
#include "server/sources/source.h"

typedef enum {
    SKIMMER_RUNNING,
    SKIMMER_ENDED,
    SKIMMER_FAILED,
} SkimmerState;

typedef struct Skimmer Skimmer;

// The source must outlive the skimmer. A longer `block_s` costs less, and delays events. NULL on
// failure.
Skimmer *skimmer_create(Source *source, const SkimOptions *options, double block_s,
                        EventHandler *handler, void *context, Problem *problem);
void skimmer_destroy(Skimmer *skimmer);

// Tells the user what is being read, and which lists are missing.
void skimmer_log_setup(const Skimmer *skimmer);

// Skims one block. At the end of the input, or on failure, it gives out the last events.
SkimmerState skimmer_execute(Skimmer *skimmer, Problem *problem);

// Seconds of input read so far.
double skimmer_time_s(const Skimmer *skimmer);
