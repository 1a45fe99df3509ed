// A simulated frequency with a real receiver on it: keyed carriers in noise go in, events come out.
#pragma once

#include "server/receiver/receiver.h"
#include "server/synth/random.h"

enum {
    AIR_MAX_CARRIERS = 4,
    AIR_CENTER_HZ = 600, // in events; away from 0 Hz, where a receiver expects its own hum
};

// A keyed carrier with shaped edges. Set the first three; the rest start at zero.
typedef struct {
    double offset_hz;
    double amplitude;
    bool down;
    double risen; // from 0 to 1
    double turns; // its phase
} Carrier;

void carrier_add(Carrier *carrier, double rate_hz, float complex *samples, size_t count);

typedef struct Air Air;

// Lets any thread create and destroy receivers. Call it before a second thread makes one.
void air_allow_threads(void);

// The alphabet must outlive it. Its time starts at 0. For `open_squelch`, see ReceiverSettings.
Air *air_create(const Alphabet *alphabet, bool open_squelch, EventHandler *handler, void *context);

// The handler gets the last events.
void air_destroy(Air *air);

// The offset is from AIR_CENTER_HZ, and within 300 Hz of it. NULL past AIR_MAX_CARRIERS.
Carrier *air_add_carrier(Air *air, double offset_hz, double snr_db);

// While muted, the receiver gets no samples, as when its own station transmits.
void air_mute(Air *air, bool muted);

// Does nothing for a time that has passed.
void air_run_until(Air *air, double time_s);
