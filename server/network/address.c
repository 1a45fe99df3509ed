#include "server/network/address.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool address_parse(const char *text, Address *address) {
    const char *colon = strrchr(text, ':');
    if (!colon || !isdigit((unsigned char)colon[1])) {
        return false;
    }
    char *end = NULL;
    long port = strtol(colon + 1, &end, 10);
    size_t length = (size_t)(colon - text);
    bool bracketed = length >= 2 && text[0] == '[' && colon[-1] == ']';
    if (bracketed) {
        text++;
        length -= 2;
    }
    if (*end || port > UINT16_MAX || length == 0 || length >= ADDRESS_HOST_BYTES ||
        (!bracketed && memchr(text, ':', length))) {
        return false;
    }
    *address = (Address){.port = (int)port};
    memcpy(address->host, text, length);
    return true;
}

void address_format(const Address *address, char text[ADDRESS_TEXT_BYTES]) {
    (void)snprintf(text, ADDRESS_TEXT_BYTES, strchr(address->host, ':') ? "[%s]:%u" : "%s:%u",
                   address->host, (uint16_t)address->port);
}
