// Keys with GPIO pins.
#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <string.h>

#include "server/keyer/drivers/driver.h"
#include "server/keyer/drivers/gpio_pin.h"

typedef struct {
    Driver driver;
    struct gpiod_chip *chip;
    GpioPin *pins[LINE_COUNT]; // NULL if the line is not wired
} GpioDriver;

static bool set(Driver *driver, Line line, bool on, double at_s, Problem *problem) {
    (void)at_s;
    GpioPin *pin = ((GpioDriver *)driver)->pins[line];
    return !pin || gpio_pin_set(pin, on) ||
           problem_set(problem, "cannot set the GPIO line: %s", strerror(errno));
}

static void close_chip(Driver *driver) {
    GpioDriver *gpio = (GpioDriver *)driver;
    for (int line = 0; line < LINE_COUNT; line++) {
        if (gpio->pins[line]) {
            gpio_pin_release(gpio->pins[line]);
        }
    }
    gpiod_chip_close(gpio->chip);
    shared_free(gpio, sizeof *gpio);
}

Driver *gpio_driver_open(const OutputSpec *spec, Problem *problem) {
    char path[PATH_MAX + sizeof "/dev/"];
    (void)snprintf(path, sizeof path, "%s%s", strchr(spec->path, '/') ? "" : "/dev/", spec->path);
    struct gpiod_chip *chip = gpiod_chip_open(path);
    if (!chip) {
        driver_cannot_open(path, "gpio", problem);
        return NULL;
    }
    GpioDriver *gpio = shared_allocate(sizeof *gpio);
    *gpio = (GpioDriver){.driver = {.set = set, .close = close_chip}, .chip = chip};
    for (int line = 0; line < LINE_COUNT; line++) {
        int offset = spec->pins[line];
        if (offset == PIN_NONE) {
            continue;
        }
        gpio->pins[line] = gpio_pin_claim(chip, (unsigned)offset, spec->inverted[line]);
        if (!gpio->pins[line]) {
            problem_set(problem, "cannot claim line %d of %s: %s; 'gpioinfo' shows the free ones",
                        offset, path, strerror(errno));
            close_chip(&gpio->driver);
            return NULL;
        }
    }
    return &gpio->driver;
}
