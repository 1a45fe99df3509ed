// Follows and tunes a rig through Hamlib's rigctld, and inhibits the transmitter unless the rig is
// known to be within its ranges.
#pragma once

#include "server/keyer/transmitter.h"

typedef struct Rig Rig;

// Runs when the state changes; the first time, once rigctld has answered or failed to.
typedef void RigHandler(void *context);

// It reconnects by itself. NULL if the address is wrong.
Rig *rig_create(uv_loop_t *loop, const KeyerSettings *settings, Transmitter *transmitter,
                RigHandler *handler, void *context, Problem *problem);

// Let the loop run out before rig_destroy().
void rig_close(Rig *rig);
void rig_destroy(Rig *rig);

bool rig_tune(Rig *rig, double freq_hz, Problem *problem);

// 0 if it is unknown, or the rig is NULL.
double rig_transmit_hz(const Rig *rig);

// A `rig_state` message.
json_t *rig_json(const Rig *rig);
