// What the DX-cluster port says, in CW Skimmer's dialect.
#pragma once

#include <stdio.h>

#include "proto/cluster_line.h"
#include "server/hub/hub.h"

enum {
    TELNET_LOGIN_BYTES = 24,
    TELNET_SPOT_BYTES = CLUSTER_LINE_BYTES + 2,
    TELNET_MAX_AGE_MS =
        600000, // older spots, as a node sends after an outage, are no use to a logger
    TELNET_MAX_LIST_ROWS = 1000,
};

// The strings may be empty, and must outlive the server.
typedef struct {
    const char *operator_name;
    const char *qth;
    const char *grid;
    bool cq_only;
    bool test_spots; // simulated spots, and those with no centre, go out as real ones
    int max_clients;
} TelnetSettings;

void telnet_greet(const Hub *hub, const TelnetSettings *settings, FILE *out);

// While `login` is empty, the line is taken as one. False if the client has said goodbye.
bool telnet_answer(const Hub *hub, const TelnetSettings *settings, char login[TELNET_LOGIN_BYTES],
                   const char *line, FILE *out);

// With its line end. False if the spot is not to be sent.
bool telnet_spot_line(const TelnetSettings *settings, const SpotRecord *spot,
                      char line[TELNET_SPOT_BYTES]);
