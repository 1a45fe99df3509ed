// One opening of a SoapySDR device, set up and streaming.
#pragma once

#include <complex.h>

#include "server/radio/device_setup.h"
#include "server/radio/timekeeper.h"

typedef enum {
    DEVICE_SAMPLES,
    DEVICE_NOTHING,  // came in time
    DEVICE_OVERFLOW, // samples were lost; read on
    DEVICE_BROKEN,
} DeviceResult;

typedef struct Device Device;

// NULL on failure. Then `*absent` says whether the device is missing or busy, rather than the
// settings wrong.
Device *device_open(const RadioSettings *settings, Tuned *tuned, bool *absent, Problem *problem);
void device_close(Device *device);

// Waits up to a tenth of a second. `problem` is set if the device is broken.
DeviceResult device_read(Device *device, float complex *samples, size_t count, Arrival *arrival,
                         Problem *problem);
