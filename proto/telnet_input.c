#include "proto/telnet_input.h"

#include <ctype.h>

enum {
    CONTROL_C = 0x03,
    CONTROL_D = 0x04,
    DELETE = 0x7F,
    SUBNEGOTIATION_END = 0xF0,
    INTERRUPT = 0xF4,
    SUBNEGOTIATION = 0xFA,
    WILL = 0xFB,
    WONT = 0xFC,
    DO = 0xFD,
    DONT = 0xFE,
    IAC = 0xFF,
};

static TelnetResult take_command(TelnetInput *input, uint8_t byte) {
    uint8_t command = input->command;
    input->command = 0;
    if (command != IAC) {
        input->reply[0] = IAC;
        input->reply[1] = command == WILL ? DONT : WONT;
        input->reply[2] = byte;
        // Answering a refusal would start an endless exchange.
        return command == WILL || command == DO ? TELNET_REPLY : TELNET_NOTHING;
    }
    if (byte >= WILL && byte <= DONT) {
        input->command = byte;
    } else if (byte == SUBNEGOTIATION || byte == SUBNEGOTIATION_END) {
        input->in_subnegotiation = byte == SUBNEGOTIATION;
    }
    return byte == INTERRUPT ? TELNET_QUIT : TELNET_NOTHING;
}

static TelnetResult take_text(TelnetInput *input, uint8_t byte) {
    bool ends_line = byte == '\r' || (byte == '\n' && !input->after_return);
    input->after_return = byte == '\r';
    if (ends_line) {
        TelnetResult result = input->too_long ? TELNET_TOO_LONG : TELNET_LINE;
        input->line[input->length] = '\0';
        input->length = 0;
        input->too_long = false;
        return result;
    }
    if (byte == '\b' || byte == DELETE) {
        input->length -= input->length > 0;
    } else if ((byte >= ' ' && byte < DELETE) || byte == '\t') {
        input->too_long |= input->length == TELNET_LINE_BYTES - 1;
        if (!input->too_long) {
            input->line[input->length++] = byte == '\t' ? ' ' : (char)toupper(byte);
        }
    }
    return byte == CONTROL_C || byte == CONTROL_D ? TELNET_QUIT : TELNET_NOTHING;
}

TelnetResult telnet_input_execute(TelnetInput *input, uint8_t byte) {
    if (input->command) {
        return take_command(input, byte);
    }
    if (byte == IAC) {
        input->command = IAC;
        return TELNET_NOTHING;
    }
    return input->in_subnegotiation ? TELNET_NOTHING : take_text(input, byte);
}
