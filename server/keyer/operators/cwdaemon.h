// Lets loggers key the transmitter as if it were cwdaemon. They hold the key only while they send,
// and only if no operator has it.
#pragma once

#include "server/keyer/transmitter.h"

typedef struct Cwdaemon Cwdaemon;

// The arguments must outlive it. NULL on failure; the loop must then still run, to free it.
Cwdaemon *cwdaemon_create(uv_loop_t *loop, const KeyerSettings *settings, Transmitter *transmitter,
                          const Alphabet *alphabet, LogFunction *log, Problem *problem);

// The loop frees it.
void cwdaemon_close(Cwdaemon *daemon);
