#include "server/keyer/endpoint.h"

#include <netdb.h>
#include <stdio.h>
#include <string.h>

#include "server/network/address.h"

bool endpoint_resolve(const char *text, struct sockaddr_storage *endpoint, Problem *problem) {
    Address address;
    if (!address_parse(text, &address)) {
        return problem_set(problem, "'%s' is not HOST:PORT", text);
    }
    char port[16];
    (void)snprintf(port, sizeof port, "%d", address.port);
    struct addrinfo *found = NULL;
    int error = getaddrinfo(address.host, port, &(struct addrinfo){0}, &found);
    if (error) {
        return problem_set(problem, "cannot find %s: %s; check the name, or give its address",
                           address.host, gai_strerror(error));
    }
    const struct addrinfo *chosen = found;
    while (chosen->ai_family != AF_INET && chosen->ai_next) {
        chosen = chosen->ai_next;
    }
    memcpy(endpoint, chosen->ai_addr, chosen->ai_addrlen);
    freeaddrinfo(found);
    return true;
}
