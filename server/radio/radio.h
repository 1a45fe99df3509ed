// A SoapySDR radio as a source that never ends. A thread of its own reads the driver, and opens it
// again when it fails or falls silent; the time between is given out as lost samples.
#pragma once

#include <stdint.h>

#include "server/radio/radio_settings.h"
#include "server/sources/source.h"
#include "server/system/log_function.h"

typedef struct {
    bool waiting;       // it is gone or silent
    Problem cause;      // of the waiting
    uint64_t overflows; // since the start
} RadioCondition;

typedef struct Radio Radio;

// NULL if the radio refuses its settings. One that is absent starts out waiting, with a rate of 0.
// `name` must outlive it. Its source's destroy() releases it.
Radio *radio_create(const char *name, const RadioSettings *settings, LogFunction *log,
                    Problem *problem);
Source *radio_source(Radio *radio);

bool radio_start(Radio *radio, Problem *problem);

// True once the radio has been open, so that its source has a rate and a centre and may be read.
// Call it on the thread that reads.
bool radio_is_tuned(Radio *radio);

// Likewise on the thread that reads.
RadioCondition radio_condition(Radio *radio);
