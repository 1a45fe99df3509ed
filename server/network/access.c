#include "server/network/access.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

#include "server/network/address.h"

static void drop_port(const char *authority, char name[ADDRESS_HOST_BYTES]) {
    bool bracketed = authority[0] == '[';
    authority += bracketed;
    (void)snprintf(name, ADDRESS_HOST_BYTES, "%.*s", (int)strcspn(authority, bracketed ? "]" : ":"),
                   authority);
}

static bool is_listed(const char *list, const char *name) {
    for (list += strspn(list, ", "); *list; list += strspn(list, ", ")) {
        size_t length = strcspn(list, ", ");
        if (length == strlen(name) && strncasecmp(list, name, length) == 0) {
            return true;
        }
        list += length;
    }
    return false;
}

// No other site can serve its page under such a name and then turn the name to this machine.
static bool is_fixed(const char *name) {
    struct in6_addr bytes;
    return strcasecmp(name, "localhost") == 0 || inet_pton(AF_INET, name, &bytes) == 1 ||
           inet_pton(AF_INET6, name, &bytes) == 1;
}

bool access_allows(const char *hosts, const char *host_header, const char *origin_header,
                   Problem *problem) {
    char name[ADDRESS_HOST_BYTES];
    drop_port(host_header, name);
    if (host_header[0] && !is_fixed(name) && !is_listed(hosts, name)) {
        return problem_set(problem,
                           "this server does not answer to the name '%.100s'; use its "
                           "address, or add the name to its list of HTTP hosts",
                           name);
    }
    const char *separator = strstr(origin_header, "://");
    if (origin_header[0] && (!separator || strcasecmp(separator + 3, host_header) != 0)) {
        return problem_set(problem, "the Origin header must match the Host header, or be left out; "
                                    "a reverse proxy must pass Host on unchanged");
    }
    return true;
}

bool access_is_loopback(const char *name) {
    struct in_addr four;
    struct in6_addr six;
    if (inet_pton(AF_INET6, name, &six) == 1) {
        return IN6_IS_ADDR_LOOPBACK(&six) ||
               (IN6_IS_ADDR_V4MAPPED(&six) && six.s6_addr[12] == IN_LOOPBACKNET);
    }
    if (inet_pton(AF_INET, name, &four) == 1) {
        return ntohl(four.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    }
    return strcasecmp(name, "localhost") == 0;
}

bool access_is_confidential(bool tls, const char *peer_address, const char *host_header,
                            const char *origin_header) {
    char name[ADDRESS_HOST_BYTES];
    drop_port(host_header, name);
    bool from_https = strncasecmp(origin_header, "https://", strlen("https://")) == 0;
    return tls || (access_is_loopback(peer_address) && (from_https || access_is_loopback(name)));
}
