// One GPIO output, through version 1 or 2 of libgpiod.
#pragma once

#include <stdbool.h>

#define GPIO_CONSUMER "brass"

struct gpiod_chip;

typedef struct GpioPin GpioPin;

// The pin starts off, without a glitch. NULL on failure, with errno set.
GpioPin *gpio_pin_claim(struct gpiod_chip *chip, unsigned offset, bool active_low);
bool gpio_pin_set(GpioPin *pin, bool on);
void gpio_pin_release(GpioPin *pin);
