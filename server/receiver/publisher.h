// Turns what the channels have decoded into events, and feeds the spotter. It goes through
// them in order of frequency, so that the events never depend on the workers.
#pragma once

#include "server/receiver/channels.h"
#include "server/receiver/receiver.h"

typedef struct Publisher Publisher;

Publisher *publisher_create(const ReceiverSettings *settings);
void publisher_destroy(Publisher *publisher, const Channels *channels);

// Makes the events of one round, on any one thread. `t` is the seconds of input read so far.
void publisher_execute(Publisher *publisher, const Channels *channels, double t);

// Gives them out.
void publisher_deliver(Publisher *publisher, EventHandler *handler, void *context);
