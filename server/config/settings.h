// Everything that can be set, by a flag or in the INI file.
#pragma once

#include "server/keyer/settings.h"
#include "server/outputs/outputs.h"
#include "server/radio/radio_settings.h"
#include "server/robot/settings.h"
#include "server/sources/recording.h"

#define DEMO_SOURCE "demo"
#define RADIO_PREFIX "soapy:"

enum {
    SETTINGS_MAX_RECEIVERS = FEED_MAX_FEEDS
};

// What every receiver shares. Paths are NULL if not given.
typedef struct {
    bool all_segments;
    const char *band_plan;
    int threads;             // for each receiver; 0 shares out the cores
    double max_load_percent; // of real time, beyond which channels are shed
    int validation;          // a Validation
    const char *alphabet;
    const char *watch;
    const char *block;
    const char *scp;
    const char *cty;
} DecodingOptions;

typedef struct {
    const char *name; // NULL: named after its source
    // Its path is the source. A radio too takes its centre, rate and swap from here.
    RecordingSettings input;
    RadioSettings radio;
    bool wait;          // for a radio that is absent at the start
    const char *record; // a folder, or "off"
    double record_limit_bytes;
} ReceiverOptions;

typedef struct {
    DecodingOptions decoding;
    OutputSettings outputs;
    KeyerSettings keyer;
    RobotSettings robot;
    size_t receiver_count;
    ReceiverOptions receivers[SETTINGS_MAX_RECEIVERS];
} Settings;

// With no receivers.
Settings settings_default(void);
ReceiverOptions settings_default_receiver(void);

// The device arguments, or NULL if the source is not a radio.
const char *settings_radio_args(const ReceiverOptions *receiver);

// Finds what contradicts or is missing, and opens nothing. On failure `*field` points at the member
// of `settings` to blame.
bool settings_check(const Settings *settings, const void **field, Problem *problem);
