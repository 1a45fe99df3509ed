// Watches one live receiver: its levels, its losses and its load. It sheds channels under overload,
// and tells the operator what is wrong.
#pragma once

#include "server/hub/feed.h"
#include "server/radio/radio.h"
#include "server/skimmer/level_meter.h"
#include "server/skimmer/shedder.h"
#include "server/skimmer/skimmer.h"

// Start it with the first two and the shedder's greatest load, and everything else zero.
typedef struct {
    const SourceInfo *source;
    Radio *radio; // NULL for any other source
    Shedder shedder;
    LevelMeter meter;
    FeedHealth figures;

    // What the log has told, and when it may speak of each thing again.
    bool told_no_signal;
    int told_limit;
    uint64_t told_overflows;
    double next_no_signal_s;
    double next_clipping_s;
    double next_overflow_s;
    double next_shedding_s;
} Health;

// It took `busy_s` to decode the block.
void health_note_block(Health *health, Receiver *receiver, Block block, double busy_s);

// Logs what is new. The result holds until the next call.
const FeedHealth *health_report(Health *health);
