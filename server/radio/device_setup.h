// Applies the settings to an opened SoapySDR device, and reads back what it made of them.
#pragma once

#include <SoapySDR/Device.h>

#include "common/problem.h"
#include "server/radio/radio_settings.h"

// With the crystal's error and the converter's offset taken out.
typedef struct {
    double rate_hz;
    double center_hz;
} Tuned;

bool device_setup(SoapySDRDevice *device, const RadioSettings *settings, Tuned *tuned,
                  Problem *problem);
