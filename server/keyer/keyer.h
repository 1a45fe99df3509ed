// The keyer process, from its parent's side. Both hold the lines, so that whichever outlives the
// other can lift them.
#pragma once

#include "server/keyer/process/orders.h"
#include "server/keyer/settings.h"

typedef struct Keyer Keyer;

// Opens the lines and forks, so call it before any thread starts. The settings must outlive it.
// NULL on failure.
Keyer *keyer_create(const KeyerSettings *settings, Problem *problem);

// Ends the process, lifts the lines and closes them.
void keyer_destroy(Keyer *keyer);

const KeyerSettings *keyer_settings(const Keyer *keyer);

// Readable when there is a report, or the process has gone.
int keyer_socket(const Keyer *keyer);

// These never wait. A failure ends the process and lifts the lines; see keyer_failure().
void keyer_order(Keyer *keyer, const Order *order);
bool keyer_read(Keyer *keyer, KeyerReport *report);

// Call it often: it sends a heartbeat, and fails a process that has frozen on the air.
void keyer_tend(Keyer *keyer);

// NULL while it works.
const char *keyer_failure(const Keyer *keyer);

// Seconds since PTT was last on: 0 while it is, and infinite if it never was. From any thread.
double keyer_silence_s(const Keyer *keyer);
