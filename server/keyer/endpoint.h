// HOST:PORT to a socket address.
#pragma once

#include <sys/socket.h>

#include "common/problem.h"

// It waits for the name service, so use it only at the start. IPv4 wins where a name has both.
bool endpoint_resolve(const char *text, struct sockaddr_storage *endpoint, Problem *problem);
