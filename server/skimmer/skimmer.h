// A source joined to a receiver, as the settings describe it. `replay` runs one; `serve`, one for
// each band.
#pragma once

#include "server/receiver/receiver.h"
#include "server/skimmer/skim_tables.h"
#include "server/sources/source.h"

typedef enum {
    SKIMMER_RUNNING,
    SKIMMER_ENDED,
    SKIMMER_FAILED,
} SkimmerState;

typedef struct {
    const Settings *settings;
    const SkimTables *tables; // must outlive the skimmer
    double block_s;           // longer costs less, and delays events
    EventHandler *handler;
    void *context;
    bool unhurried; // as in ReceiverSettings
} SkimmerSetup;

// It holds until the next read.
typedef struct {
    const float complex *samples; // NULL if they were lost
    size_t count;                 // may be 0
} Block;

typedef struct Skimmer Skimmer;

// From any thread. The source must outlive the skimmer. NULL on failure.
Skimmer *skimmer_create(Source *source, const SkimmerSetup *setup, Problem *problem);
void skimmer_destroy(Skimmer *skimmer);

// Tells the user what is being read.
void skimmer_log_setup(const Skimmer *skimmer);

// After the last block, finish the receiver.
SkimmerState skimmer_read(Skimmer *skimmer, Block *block, Problem *problem);
void skimmer_decode(Skimmer *skimmer, Block block);

Receiver *skimmer_receiver(Skimmer *skimmer);

// Seconds of input decoded so far, lost samples included.
double skimmer_time_s(const Skimmer *skimmer);
