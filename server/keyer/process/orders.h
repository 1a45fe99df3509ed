// What passes between the program and its keyer process. Both are the same binary.
#pragma once

#include <stdint.h>

#include "server/keyer/letter.h"

typedef enum {
    ORDER_HEARTBEAT,
    ORDER_STOP, // starts a new run
    ORDER_LETTER,
    ORDER_TUNE,
    ORDER_EDGE,
    ORDER_HOLD_PTT,
} OrderKind;

// A stop ends a run. Orders and reports that were on their way by then are stale.
typedef struct {
    OrderKind kind;
    uint32_t run;
    double given_s; // by clock_boot_s()
    KeyedLetter letter;
    double seconds; // of a tune; for an edge, its time on the monotonic clock
    bool on;        // of an edge or PTT
} Order;

typedef enum {
    REPORT_KEY,
    REPORT_PTT,
    REPORT_LETTER_SENT,
    REPORT_IDLE,    // every order up to `orders_taken` is done, and PTT is off
    REPORT_TRIPPED, // it has lifted the key by itself, and takes nothing until a stop
} ReportKind;

typedef struct {
    ReportKind kind;
    uint32_t run;
    uint32_t orders_taken; // in this run, heartbeats aside
    bool on;               // of the key or PTT
    double at_s;
    StopReason reason; // of a trip
} KeyerReport;
