// The transmitter as the rest of the program sees it: one holder at a time, who sends text, a
// carrier or live edges. For the loop's thread only.
#pragma once

#include <stdint.h>
#include <sys/queue.h>
#include <uv.h>

#include "proto/keying.h"
#include "server/keyer/keyer.h"
#include "server/keyer/type_ahead.h"
#include "server/system/log_function.h"

enum {
    HOLDER_NAME_BYTES = 33,
    HOLDER_ADDRESS_BYTES = 64,
};

typedef struct {
    const void *owner; // tells holders apart; for a WebSocket, its Client
    char name[HOLDER_NAME_BYTES];
    char address[HOLDER_ADDRESS_BYTES]; // for the log only
    bool attended; // a control operator, who has shown the token and must keep up a heartbeat
} Holder;

typedef enum {
    TRANSMITTER_CHANGED,  // the holder, the style, PTT or the inhibit
    TRANSMITTER_PROGRESS, // text was queued, edited or keyed
    TRANSMITTER_SENT,     // the last of the queued text has been keyed
    TRANSMITTER_STOPPED,  // sending was cut short, or the holder lost the key; no SENT follows
    TRANSMITTER_EDGE,     // the key has moved
} TransmitterEventKind;

typedef struct {
    TransmitterEventKind kind;
    StopReason reason; // of a stop
    bool down;         // of an edge, like the next
    double at_s;       // on the monotonic clock
} TransmitterEvent;

typedef struct TransmitterObserver TransmitterObserver;

struct TransmitterObserver {
    // May queue text or stop, but must not add or remove observers.
    void (*notify)(const TransmitterEvent *event, void *context);
    void *context;
    LIST_ENTRY(TransmitterObserver) link; // the transmitter's own
};

typedef struct Transmitter Transmitter;

// The arguments must outlive it. NULL on failure.
Transmitter *transmitter_create(uv_loop_t *loop, Keyer *keyer, const Alphabet *alphabet,
                                LogFunction *log, Problem *problem);

// Lifts the key. Let the loop run out before transmitter_destroy().
void transmitter_close(Transmitter *transmitter);
void transmitter_destroy(Transmitter *transmitter);

void transmitter_observe(Transmitter *transmitter, TransmitterObserver *observer);
void transmitter_unobserve(TransmitterObserver *observer);

// Fails if someone else holds the key, and just after a stall, when waiting requests are stale.
bool transmitter_take(Transmitter *transmitter, const Holder *holder, Problem *problem);

// NULL while the key is free.
const Holder *transmitter_holder(const Transmitter *transmitter);

// Notes a sign of life from `owner`. False if it does not hold the key, or was silent for too long.
bool transmitter_hear(Transmitter *transmitter, const void *owner);

// Lifts key and PTT, and drops unsent text. Some reasons free the key too; see proto/keying.h.
void transmitter_stop(Transmitter *transmitter, StopReason reason);

// These send as the present holder, and fail if there is none. On failure nothing is queued.

// A `wpm` of 0 follows the style.
bool transmitter_queue(Transmitter *transmitter, const char *text, double wpm, Problem *problem);
bool transmitter_edit(Transmitter *transmitter, const TextEdit *edit, Problem *problem);
bool transmitter_tune(Transmitter *transmitter, double seconds, Problem *problem);
bool transmitter_edge(Transmitter *transmitter, bool down, double at_s, Problem *problem);
bool transmitter_hold_ptt(Transmitter *transmitter, bool on, Problem *problem);

void transmitter_set_style(Transmitter *transmitter, const SendingStyle *style);

// Stops, and refuses to send for this reason until it is called with NULL.
void transmitter_inhibit(Transmitter *transmitter, const char *reason);

typedef struct {
    bool failed;
    bool busy;           // something is being sent, or is about to be
    bool tuning;         // that is a carrier from transmitter_tune()
    bool transmitting;   // PTT is on
    const char *inhibit; // NULL if there is none
    SendingStyle style;
    const TypeAhead *text;
} TransmitterStatus;

TransmitterStatus transmitter_status(const Transmitter *transmitter);
