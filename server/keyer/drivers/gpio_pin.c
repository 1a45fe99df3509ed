#include "server/keyer/drivers/gpio_pin.h"

#include <errno.h>
#include <gpiod.h>

#if GPIOD_MAJOR >= 2

GpioPin *gpio_pin_claim(struct gpiod_chip *chip, unsigned offset, bool active_low) {
    struct gpiod_line_settings *settings = gpiod_line_settings_new();
    struct gpiod_line_config *lines = gpiod_line_config_new();
    struct gpiod_request_config *config = gpiod_request_config_new();
    struct gpiod_line_request *request = NULL;
    if (settings && lines && config) {
        gpiod_line_settings_set_active_low(settings, active_low);
        gpiod_request_config_set_consumer(config, GPIO_CONSUMER);
        if (gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT) == 0 &&
            gpiod_line_settings_set_output_value(settings, GPIOD_LINE_VALUE_INACTIVE) == 0 &&
            gpiod_line_config_add_line_settings(lines, &offset, 1, settings) == 0) {
            request = gpiod_chip_request_lines(chip, config, lines);
        }
    }
    int error = errno;
    gpiod_request_config_free(config);
    gpiod_line_config_free(lines);
    gpiod_line_settings_free(settings);
    errno = error;
    return (GpioPin *)request;
}

bool gpio_pin_set(GpioPin *pin, bool on) {
    enum gpiod_line_value value = on ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
    return gpiod_line_request_set_values((struct gpiod_line_request *)pin, &value) == 0;
}

void gpio_pin_release(GpioPin *pin) {
    gpiod_line_request_release((struct gpiod_line_request *)pin);
}

#else

GpioPin *gpio_pin_claim(struct gpiod_chip *chip, unsigned offset, bool active_low) {
    struct gpiod_line *line = gpiod_chip_get_line(chip, offset);
    int flags = active_low ? GPIOD_LINE_REQUEST_FLAG_ACTIVE_LOW : 0;
    bool claimed = line && gpiod_line_request_output_flags(line, GPIO_CONSUMER, flags, 0) == 0;
    return claimed ? (GpioPin *)line : NULL;
}

bool gpio_pin_set(GpioPin *pin, bool on) {
    return gpiod_line_set_value((struct gpiod_line *)pin, on) == 0;
}

void gpio_pin_release(GpioPin *pin) {
    gpiod_line_release((struct gpiod_line *)pin);
}

#endif
