// The `practice_` requests. Decoding runs on libuv's thread pool.
#pragma once

#include "decoder/alphabet.h"
#include "server/network/websocket/extension.h"

enum {
    PRACTICE_MAX_SESSIONS = 16,
    PRACTICE_IDLE_S = 60, // after this, a session gives way to a newcomer if all are taken
    PRACTICE_MAX_REQUEST_EDGES = 64,
    PRACTICE_MAX_WAITING_EDGES = 1024,
    PRACTICE_MAX_STEP_S = 10,   // a longer step of the client's clock is shortened to this
    PRACTICE_MAX_AHEAD_S = 120, // of the client's clock over the server's
};

typedef struct Practice Practice;

// Before any signal thread starts. The arguments must outlive it.
Practice *practice_create(uv_loop_t *loop, const Alphabet *alphabet);

// After the loop has run out, and the web server is gone.
void practice_destroy(Practice *practice);

Extension *practice_extension(Practice *practice);
