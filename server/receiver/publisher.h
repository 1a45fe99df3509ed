// Sorts what the channels have decoded into text, drafts and ghosts. It goes through them in order
// of frequency, so that the events never depend on the workers.
#pragma once

#include "server/receiver/channels.h"
#include "server/receiver/outbox.h"

typedef struct Publisher Publisher;

// The outbox must outlive it.
Publisher *publisher_create(Outbox *outbox, double center_hz);
void publisher_destroy(Publisher *publisher, const Channels *channels);

// Fills the outbox after a round of decoding, on any one thread.
void publisher_execute(Publisher *publisher, const Channels *channels);
