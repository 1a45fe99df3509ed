// The keyer process. It does nothing but time edges, so no other work can delay one.
#pragma once

#include <stdatomic.h>

#include "server/keyer/process/lines.h"

// What the process shows its parent in shared memory, where a busy loop cannot delay it.
typedef struct {
    atomic_uint turns;    // of its loop
    atomic_bool on_air;   // PTT is on
    atomic_bool was_on;   // ever
    atomic_uint quiet_ms; // when PTT went off, on the monotonic clock, wrapped
    Problem failure;      // why it ended, if it knows
} Pulse;

void pulse_note_ptt(Pulse *pulse, bool on, double at_s);

// Runs until the socket closes, a signal comes or a line fails. It leaves the lines lifted.
void keyer_process_run(int socket, const Lines *lines, const KeyerSettings *settings, Pulse *pulse);
