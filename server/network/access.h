// Keeps other websites out. A browser lets any page open a WebSocket to any host, and a site that
// points its own name at this machine could read the API too.
#pragma once

#include "common/problem.h"

// `hosts` are the names by which this server may be reached, separated by commas or spaces; numeric
// addresses and localhost always may. An absent header is "".
bool access_allows(const char *hosts, const char *host_header, const char *origin_header,
                   Problem *problem);
