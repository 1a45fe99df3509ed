// What can be set about sending.
#pragma once

#include "proto/keying.h"

// The strings must outlive their users. NULL means not set.
typedef struct {
    const char *output;     // a spec such as "serial:/dev/ttyUSB0"; without one, transmit is off
    const char *ptt_output; // a second one, for PTT only
    SendingStyle style;
    double ptt_lead_ms;    // from PTT on to the first mark
    double ptt_tail_ms;    // from the last mark to PTT off
    double max_key_down_s; // of one mark
    double max_transmit_s; // without a rest
    double timeout_s;      // of silence from the holder, the server or the keyer process
    const char *log;       // the file of transmissions, or "off"

    const char *token;
    const char *token_file;
    bool allow_without_tls;
    double buffer_ms; // the least delay of live edges

    bool keep_receiving; // while transmitting
    double mute_tail_ms; // covers the delay of the receiver's samples

    const char *cwdaemon; // HOST:PORT
    bool cwdaemon_allow_network;

    const char *rig;    // HOST:PORT of rigctld
    const char *ranges; // in which keying is allowed
} KeyerSettings;

extern const KeyerSettings KEYER_DEFAULTS;

// Opens nothing. On failure `*field` points at the member that is wrong.
bool keyer_settings_check(const KeyerSettings *settings, const void **field, Problem *problem);
