// Keys with a serial port's DTR and RTS lines.
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "server/keyer/drivers/driver.h"

typedef struct {
    Driver driver;
    int port;
    int bits[LINE_COUNT]; // 0 if the line is not wired
    bool inverted[LINE_COUNT];
} SerialDriver;

static bool set(Driver *driver, Line line, bool on, double at_s, Problem *problem) {
    (void)at_s;
    SerialDriver *serial = (SerialDriver *)driver;
    int bits = serial->bits[line];
    return bits == 0 ||
           ioctl(serial->port, on != serial->inverted[line] ? TIOCMBIS : TIOCMBIC, &bits) == 0 ||
           problem_set(problem, "cannot set the serial port's lines: %s; check its cable",
                       strerror(errno));
}

static void close_port(Driver *driver) {
    (void)close(((SerialDriver *)driver)->port);
    shared_free(driver, sizeof(SerialDriver));
}

// Opening has raised both lines, so this comes before anything else.
static bool rest_lines(const SerialDriver *serial) {
    int high = (serial->inverted[LINE_KEY] ? serial->bits[LINE_KEY] : 0) |
               (serial->inverted[LINE_PTT] ? serial->bits[LINE_PTT] : 0);
    int low = (TIOCM_DTR | TIOCM_RTS) & ~high;
    return (low == 0 || ioctl(serial->port, TIOCMBIC, &low) == 0) &&
           (high == 0 || ioctl(serial->port, TIOCMBIS, &high) == 0);
}

// With HUPCL the kernel drops both lines at the last close, even after kill -9. An inverted line
// must stay raised instead, or ending the program would key the transmitter.
static bool configure(const SerialDriver *serial) {
    struct termios modes;
    if (tcgetattr(serial->port, &modes) != 0) {
        return false;
    }
    bool inverted = (serial->inverted[LINE_KEY] && serial->bits[LINE_KEY]) ||
                    (serial->inverted[LINE_PTT] && serial->bits[LINE_PTT]);
    modes.c_cflag &= ~(tcflag_t)(CRTSCTS | HUPCL);
    modes.c_cflag |= CLOCAL | (inverted ? 0 : HUPCL);
    return tcsetattr(serial->port, TCSANOW, &modes) == 0;
}

Driver *serial_driver_open(const OutputSpec *spec, Problem *problem) {
    SerialDriver *serial = shared_allocate(sizeof *serial);
    serial->driver = (Driver){.set = set, .close = close_port};
    for (int line = 0; line < LINE_COUNT; line++) {
        int pin = spec->pins[line];
        serial->bits[line] = pin == PIN_DTR ? TIOCM_DTR : pin == PIN_RTS ? TIOCM_RTS : 0;
        serial->inverted[line] = spec->inverted[line];
    }
    serial->port = open(spec->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (serial->port < 0) {
        driver_cannot_open(spec->path, "dialout", problem);
    } else if (!rest_lines(serial) || !configure(serial) || !rest_lines(serial)) {
        // The second time is because some drivers raise RTS when flow control is turned off.
        problem_set(problem, "%s has no DTR and RTS lines: %s; name a serial port", spec->path,
                    strerror(errno));
    } else if (driver_lock(serial->port, spec->path, problem)) {
        return &serial->driver;
    }
    close_port(&serial->driver);
    return NULL;
}
