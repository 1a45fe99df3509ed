// Turns what the channels have decoded into events, and feeds the spotter. It runs on one thread,
// in order of frequency, so that the events never depend on the workers.
#pragma once

#include "server/receiver/channels.h"
#include "server/receiver/receiver.h"

typedef struct Publisher Publisher;

Publisher *publisher_create(const ReceiverSettings *settings, EventHandler *handler, void *context);
// Gives out no more events, whatever the channels still hold.
void publisher_destroy(Publisher *publisher, const Channels *channels);

// `t` is the seconds of input read so far.
void publisher_execute(Publisher *publisher, const Channels *channels, double t);
