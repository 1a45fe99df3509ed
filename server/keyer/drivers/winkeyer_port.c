// Opens a WinKeyer's serial port.
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "server/keyer/drivers/driver.h"

static bool configure_port(int port) {
    struct termios modes;
    if (tcgetattr(port, &modes) != 0) {
        return false;
    }
    cfmakeraw(&modes);
    modes.c_iflag &= ~(tcflag_t)IXOFF;
    modes.c_cflag = CS8 | CSTOPB | CLOCAL | CREAD | HUPCL;
    if (cfsetspeed(&modes, B1200) != 0 || tcsetattr(port, TCSANOW, &modes) != 0) {
        return false;
    }
    // These power the serial models. Virtual ports have no such lines.
    (void)ioctl(port, TIOCMBIS, &(int){TIOCM_DTR});
    (void)ioctl(port, TIOCMBIC, &(int){TIOCM_RTS});
    return tcflush(port, TCIFLUSH) == 0;
}

Driver *winkeyer_driver_open(const OutputSpec *spec, const KeyerSettings *settings,
                             Problem *problem) {
    int port = open(spec->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port < 0) {
        driver_cannot_open(spec->path, "dialout", problem);
        return NULL;
    }
    if (driver_lock(port, spec->path, problem)) {
        if (configure_port(port)) {
            return winkeyer_driver_adopt(port, spec, settings, problem);
        }
        problem_set(problem, "%s is no serial port: %s; name the WinKeyer's", spec->path,
                    strerror(errno));
    }
    (void)close(port);
    return NULL;
}
