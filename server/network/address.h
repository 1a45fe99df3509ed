// Where to listen: HOST:PORT.
#pragma once

#include <stdbool.h>

enum {
    ADDRESS_HOST_BYTES = 256,
    ADDRESS_TEXT_BYTES = ADDRESS_HOST_BYTES + sizeof "[]:65535",
};

typedef struct {
    char host[ADDRESS_HOST_BYTES]; // a name or a number, without brackets
    int port;                      // 0: any free one
} Address;

// Takes "127.0.0.1:8073", "localhost:8073" or "[::1]:8073".
bool address_parse(const char *text, Address *address);
void address_format(const Address *address, char text[ADDRESS_TEXT_BYTES]);
