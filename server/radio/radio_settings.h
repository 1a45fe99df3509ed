// How to set up a SoapySDR radio.
#pragma once

#include <stdbool.h>

// The strings must outlive the radio. NULL or 0 leaves the driver's own choice.
typedef struct {
    const char *args;           // which device, such as "driver=rtlsdr,serial=1"
    double center_hz;           // at the antenna
    double rate_hz;             // 0: the lowest that holds a band's Morse
    bool swap_iq;               // Q comes first
    int channel;                // of a device with several, from 0
    const char *antenna;        // the input's name
    const char *gain;           // see gain.h
    double bandwidth_hz;        // of the analogue filter
    const char *driver;         // the driver's own settings; see pairs.h
    const char *stream_args;    // likewise, for the stream
    double ppm;                 // how fast the radio's crystal runs
    double converter_offset_hz; // the radio's frequency less the antenna's
    double timeout_s;           // with no samples for this long, the radio is opened again
} RadioSettings;
