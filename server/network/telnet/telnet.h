// The DX-cluster port: connections, and the spots that go out on them.
#pragma once

#include "server/network/address.h"
#include "server/network/telnet/telnet_commands.h"

enum {
    TELNET_MAX_QUEUED_BYTES = 1 << 18, // a client further behind than this is dropped
    TELNET_LOGIN_LIMIT_S = 60,
    TELNET_LINES_PER_S = 50,
    TELNET_LINE_BURST = 1000, // a logger may mark every call that it knows at once
};

typedef struct Telnet Telnet;

// Writes the port that it got into `address`. NULL on failure.
Telnet *telnet_create(Hub *hub, Address *address, const TelnetSettings *settings, Problem *problem);

// Closes every socket. Let the loop run out before telnet_destroy().
void telnet_stop(Telnet *telnet);
void telnet_destroy(Telnet *telnet);
