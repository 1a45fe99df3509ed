// What one round has to tell, in order: events, and letters for the spotter. It holds nothing of
// the channels, so they may be decoded again while it is given out.
#pragma once

#include "server/receiver/receiver.h"

typedef struct Outbox Outbox;

Outbox *outbox_create(const SpotterSettings *settings, EventHandler *handler, void *context);
// Gives out no more events. Close every spotter channel first.
void outbox_destroy(Outbox *outbox);

// `t` is the seconds of input read so far.
void outbox_start_round(Outbox *outbox, double t);
void outbox_put_event(Outbox *outbox, const Event *event);

// As the spotter's functions, but all except the first take effect on delivery.
SpotterChannel *outbox_open(Outbox *outbox, uint32_t channel);
void outbox_put_letter(Outbox *outbox, SpotterChannel *channel, const Letter *letter);
void outbox_advance(Outbox *outbox, SpotterChannel *channel, double quiet_until_s);
void outbox_close(Outbox *outbox, SpotterChannel *channel);

// Runs the spotter, and gives the handler its spots among the other events.
void outbox_deliver(Outbox *outbox);
