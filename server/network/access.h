// Keeps other websites out. A browser lets any page open a WebSocket to any host, and a site that
// points its own name at this machine could read the API too.
#pragma once

#include "common/problem.h"

enum {
    PEER_ADDRESS_BYTES = 64
};

// The other end of a connection that has been let in.
typedef struct {
    char address[PEER_ADDRESS_BYTES]; // numeric
    bool has_origin;                  // it sent an Origin header, which then matches its Host
    bool confidential;                // nothing that it sends crosses a network in the clear
} Peer;

// `hosts` are the names by which this server may be reached, separated by commas or spaces; numeric
// addresses and localhost always may. An absent header is "".
bool access_allows(const char *hosts, const char *host_header, const char *origin_header,
                   Problem *problem);

// Takes a numeric address or a host name.
bool access_is_loopback(const char *name);

// A peer on loopback may be a reverse proxy, whose own client shows in the headers.
bool access_is_confidential(bool tls, const char *peer_address, const char *host_header,
                            const char *origin_header);
