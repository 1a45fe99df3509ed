// A device that can be keyed. Its state is in shared memory: the keyer process drives it, and the
// parent takes over only once that process has gone.
#pragma once

#include <stddef.h>

#include "server/keyer/drivers/spec.h"
#include "server/keyer/letter.h"
#include "server/keyer/settings.h"

typedef struct Driver Driver;

// Times are on the monotonic clock. Only `set` and `close` are required.
struct Driver {
    // `at_s` is when the edge was due. Setting a line to the state that it has is harmless.
    bool (*set)(Driver *driver, Line line, bool on, double at_s, Problem *problem);
    // For a device that times letters itself. False if this one must be keyed edge by edge.
    bool (*take_letter)(Driver *driver, const KeyedLetter *letter, double at_s);
    // Runs every few milliseconds, after the edges that were due.
    bool (*tend)(Driver *driver, double now_s, Problem *problem);
    // Drops what the device has been given but has not sent.
    void (*discard)(Driver *driver);
    void (*close)(Driver *driver);

    bool busy;        // the device is still sending
    bool interrupted; // someone has touched its own paddle
};

// Each leaves key and PTT off. NULL on failure.
Driver *serial_driver_open(const OutputSpec *spec, Problem *problem);
Driver *gpio_driver_open(const OutputSpec *spec, Problem *problem);
Driver *winkeyer_driver_open(const OutputSpec *spec, const KeyerSettings *settings,
                             Problem *problem);
Driver *tone_driver_open(const OutputSpec *spec, Problem *problem);
Driver *log_driver_open(const OutputSpec *spec, Problem *problem);

// Takes over a port that is open and does not block, also if it fails.
Driver *winkeyer_driver_adopt(int port, const OutputSpec *spec, const KeyerSettings *settings,
                              Problem *problem);

// Zeroed, and shared with processes forked later. It cannot fail, like allocate().
void *shared_allocate(size_t size);
void shared_free(void *memory, size_t size);

// Explains errno after a failure to open a device. Always false.
bool driver_cannot_open(const char *path, const char *group, Problem *problem);

// Claims an open serial port, so that two keyers cannot share it.
bool driver_lock(int port, const char *path, Problem *problem);
