// Preloaded, it answers the system calls for modem lines and GPIO, so that the real drivers and the
// real libgpiod run without hardware. A pty is then a serial port, and /dev/zero a GPIO chip.
// Each level that is set goes to the file $BRASS_TEST_LINES as "<seconds> <name> <0|1>". While the
// file $BRASS_TEST_UNPLUGGED exists, every call fails. While $BRASS_TEST_SUSPENDED exists, the
// machine seems to have slept for an hour.
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

// libgpiod 1 looks for the chip under the first path, and libgpiod 2 under the second.
static const char CHIP_NUMBERS_PATH[] = "/sys/bus/gpio/devices/zero/dev";
static const char CHIP_SUBSYSTEM_PATH[] = "/sys/dev/char/1:5/subsystem";
static const char CHIP_NUMBERS[] = "1:5\n";

enum {
    CHIP_LINES = 32,
    NOT_OURS = 1,
};

// It is kept in the file that stands for the claim, and so survives a fork.
typedef struct {
    unsigned offset;
    bool active_low;
} Claim;

#define REAL(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

static bool is_flagged(const char *variable) {
    const char *path = getenv(variable);
    return path && REAL(access)(path, F_OK) == 0;
}

static void record(const char *name, bool high) {
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    const char *path = getenv("BRASS_TEST_LINES");
    int file = path ? openat(AT_FDCWD, path, O_WRONLY | O_CREAT | O_APPEND, 0600) : -1;
    (void)dprintf(file, "%.6f %s %d\n", (double)now.tv_sec + (double)now.tv_nsec / 1e9, name, high);
    (void)close(file);
}

static int file_holding(const void *bytes, size_t size) {
    int file = memfd_create("test", 0);
    return pwrite(file, bytes, size, 0) == (ssize_t)size ? file : -1;
}

static int set_pin(int claim_file, bool active) {
    Claim claim;
    if (pread(claim_file, &claim, sizeof claim, 0) != sizeof claim) {
        return -1;
    }
    char name[16];
    (void)snprintf(name, sizeof name, "gpio%u", claim.offset);
    record(name, active != claim.active_low);
    return 0;
}

static int claim_pin(Claim claim, bool is_output, bool active, int *file) {
    if (!is_output || claim.offset >= CHIP_LINES) {
        errno = EINVAL;
        return -1;
    }
    *file = file_holding(&claim, sizeof claim);
    return set_pin(*file, active);
}

static int claim_v1(struct gpiohandle_request *request) {
    Claim claim = {request->lineoffsets[0], request->flags & GPIOHANDLE_REQUEST_ACTIVE_LOW};
    return claim_pin(claim, request->flags & GPIOHANDLE_REQUEST_OUTPUT, request->default_values[0],
                     &request->fd);
}

static int claim_v2(struct gpio_v2_line_request *request) {
    const struct gpio_v2_line_config *config = &request->config;
    bool active = false;
    for (unsigned i = 0; i < config->num_attrs; i++) {
        const struct gpio_v2_line_attribute *attribute = &config->attrs[i].attr;
        active |= attribute->id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES && attribute->values & 1;
    }
    Claim claim = {request->offsets[0], config->flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW};
    return claim_pin(claim, config->flags & GPIO_V2_LINE_FLAG_OUTPUT, active, &request->fd);
}

static int set_modem_lines(int port, int bits, bool high) {
    struct termios modes;
    if (tcgetattr(port, &modes) != 0) {
        return -1;
    }
    if (bits & TIOCM_DTR) {
        record("dtr", high);
    }
    if (bits & TIOCM_RTS) {
        record("rts", high);
    }
    record("hupcl", modes.c_cflag & HUPCL);
    return 0;
}

static int emulate(int file, unsigned long request, void *argument) {
    switch (request) {
    case TIOCMGET:
        *(int *)argument = 0;
        return 0;
    case TIOCMBIS:
    case TIOCMBIC:
        return set_modem_lines(file, *(int *)argument, request == TIOCMBIS);
    case GPIO_GET_CHIPINFO_IOCTL:
        *(struct gpiochip_info *)argument = (struct gpiochip_info){"zero", "test", CHIP_LINES};
        return 0;
    case GPIO_GET_LINEINFO_IOCTL:
        return 0;
    case GPIO_GET_LINEHANDLE_IOCTL:
        return claim_v1(argument);
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return set_pin(file, ((struct gpiohandle_data *)argument)->values[0]);
    case GPIO_V2_GET_LINE_IOCTL:
        return claim_v2(argument);
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        return set_pin(file, ((struct gpio_v2_line_values *)argument)->bits & 1);
    default:
        return NOT_OURS;
    }
}

// The C library's headers give these parameters reserved names.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)

int ioctl(int file, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (is_flagged("BRASS_TEST_UNPLUGGED")) {
        errno = EIO;
        return -1;
    }
    int result = emulate(file, request, argument);
    return result == NOT_OURS ? REAL(ioctl)(file, request, argument) : result;
}

int clock_gettime(clockid_t clock, struct timespec *now) {
    int result = REAL(clock_gettime)(clock, now);
    now->tv_sec += clock == CLOCK_BOOTTIME && is_flagged("BRASS_TEST_SUSPENDED") ? 3600 : 0;
    return result;
}

int access(const char *path, int mode) {
    return strcmp(path, CHIP_NUMBERS_PATH) == 0 ? 0 : REAL(access)(path, mode);
}

int open(const char *path, int flags, ...) {
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    return strcmp(path, CHIP_NUMBERS_PATH) == 0 ? file_holding(CHIP_NUMBERS, strlen(CHIP_NUMBERS))
                                                : openat(AT_FDCWD, path, flags, mode);
}

char *realpath(const char *path, char *resolved) {
    return !resolved && strcmp(path, CHIP_SUBSYSTEM_PATH) == 0 ? strdup("/sys/bus/gpio")
                                                               : REAL(realpath)(path, resolved);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
