// A ghost is a station's keying heard on another frequency: its splatter, harmonic, I/Q image or
// codec debris. It is known by being keyed just as a stronger signal is.
#pragma once

#include "common/ranking.h"
#include "server/receiver/channels.h"

enum {
    LOUDEST_CHANNELS = 6 // whose distortion may fall anywhere
};

typedef struct {
    const Channels *channels;
    Ranked loudest[LOUDEST_CHANNELS];
} Ghosts;

// Call it whenever the channels have changed.
void ghosts_survey(Ghosts *ghosts, const Channels *channels);

// Whether a letter is a ghost's. The channel remembers whose.
bool ghosts_haunt(const Ghosts *ghosts, Channel *channel, const Letter *letter);
