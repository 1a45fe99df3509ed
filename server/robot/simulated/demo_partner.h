// Puts the simulated station into the demo band. It runs on that receiver's signal thread; these
// functions are for the loop's.
#pragma once

#include "decoder/alphabet.h"
#include "server/sources/source.h"
#include "server/synth/demo.h"

enum {
    DEMO_PARTNER_HZ = DEMO_CENTER_HZ - 2600, // between two of the band's other stations
    DEMO_PARTNER_MAX_EDGES = 8192,           // that wait to be heard; more are dropped
};

typedef struct DemoPartner DemoPartner;

// Before the source is read. Destroy it after the last read. The alphabet must outlive it.
DemoPartner *demo_partner_create(Source *demo, const Alphabet *alphabet);
void demo_partner_destroy(DemoPartner *self);

// An edge for it to hear, on the monotonic clock.
void demo_partner_key(DemoPartner *self, bool down, double at_s);

// Keys text for it from now on, with no transmitter. Returns when that will end.
double demo_partner_send(DemoPartner *self, const char *text, double wpm);

// Drops what it has yet to hear.
void demo_partner_interrupt(DemoPartner *self);
