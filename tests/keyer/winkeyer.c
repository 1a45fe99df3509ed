// A WinKeyer on a pseudo-terminal. It prints the terminal's path, and then a line for each command
// or character that it gets. Bytes on its standard input go to the host, as the device's own.
// "status" is printed once the host has read such a byte, after all that it had written by then.
#include <fcntl.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

static const unsigned char VERSION = 23;

static const struct {
    const char *name;
    int argument_count;
} COMMANDS[' '] = {
    [0x00] = {"admin", 1}, [0x02] = {"speed", 1},   [0x03] = {"weight", 1},
    [0x04] = {"ptt", 2},   [0x09] = {"pins", 1},    [0x0A] = {"clear", 0},
    [0x0B] = {"key", 1},   [0x13] = {"nothing", 0}, [0x1B] = {"merge", 2},
};

static unsigned char next_byte(int file) {
    unsigned char byte = 0;
    if (read(file, &byte, 1) != 1) {
        exit(EXIT_SUCCESS);
    }
    return byte;
}

static void answer(int port, unsigned char byte) {
    if (write(port, &byte, 1) != 1) {
        exit(EXIT_FAILURE);
    }
}

static bool is_1200_8n2(int port) {
    struct termios modes;
    return tcgetattr(port, &modes) == 0 && cfgetospeed(&modes) == B1200 &&
           (modes.c_cflag & (CSIZE | CSTOPB | PARENB | CRTSCTS)) == (CS8 | CSTOPB);
}

static void take_command(int port) {
    unsigned char byte = next_byte(port);
    if (byte >= ' ') {
        printf("text %c\n", byte);
        return;
    }
    printf("%s", COMMANDS[byte].name ? COMMANDS[byte].name : "unknown");
    unsigned char argument = 0;
    for (int i = 0; i < COMMANDS[byte].argument_count; i++) {
        argument = next_byte(port);
        printf(" %d", argument);
    }
    puts("");
    if (byte == 0 && argument == 4) {
        answer(port, next_byte(port));
    } else if (byte == 0 && argument == 2 && is_1200_8n2(port)) {
        answer(port, VERSION);
    }
}

static bool is_readable(int file) {
    return poll(&(struct pollfd){.fd = file, .events = POLLIN}, 1, 0) > 0;
}

static void report_status(int port, int host_end) {
    answer(port, next_byte(STDIN_FILENO));
    while (is_readable(host_end)) {
        (void)poll(NULL, 0, 1);
    }
    while (is_readable(port)) {
        take_command(port);
    }
    puts("status");
}

int main(void) {
    int port = posix_openpt(O_RDWR | O_NOCTTY);
    const char *path = port >= 0 && unlockpt(port) == 0 ? ptsname(port) : NULL;
    // Holding the other end keeps the terminal alive when the host closes it.
    int host_end = path ? open(path, O_RDWR | O_NOCTTY) : -1;
    if (host_end < 0) {
        perror("pseudo-terminal");
        return EXIT_FAILURE;
    }
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    puts(path);
    struct pollfd inputs[] = {{.fd = port, .events = POLLIN},
                              {.fd = STDIN_FILENO, .events = POLLIN}};
    while (poll(inputs, 2, -1) > 0) {
        if (inputs[1].revents) {
            report_status(port, host_end);
        } else {
            take_command(port);
        }
    }
    return EXIT_FAILURE;
}
