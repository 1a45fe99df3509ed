// Turns the bytes of a telnet client into lines, and refuses every option that it offers.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    TELNET_LINE_BYTES = 256,
    TELNET_REPLY_BYTES = 3,
};

typedef enum {
    TELNET_NOTHING,
    TELNET_LINE,     // `line` holds one, in printable ASCII and upper case
    TELNET_TOO_LONG, // a line has ended that did not fit
    TELNET_REPLY,    // send `reply`
    TELNET_QUIT,     // Ctrl-C or Ctrl-D
} TelnetResult;

// Start it zeroed.
typedef struct {
    char line[TELNET_LINE_BYTES];
    uint8_t reply[TELNET_REPLY_BYTES];
    size_t length;
    bool too_long;
    bool after_return;
    uint8_t command; // the one being read; 0 outside commands
    bool in_subnegotiation;
} TelnetInput;

TelnetResult telnet_input_execute(TelnetInput *input, uint8_t byte);
