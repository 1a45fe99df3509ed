// What SoapySDR's drivers have to say, put into words.
#pragma once

#include <SoapySDR/Logger.h>
#include <SoapySDR/Types.h>

#include "server/system/log_function.h"

// A struct, so that a call can stand in an argument list. A longer list is cut.
typedef struct {
    char text[320];
} Listing;

// Sends the drivers' warnings and errors to `log`, at most 20 a minute.
void drivers_log_to(LogFunction *log);

// "RX, LNAW"
Listing drivers_join_names(char *const *names, size_t count);

// "48k, 900.001k to 3.2M"
Listing drivers_join_ranges(const SoapySDRRange *ranges, size_t count);

// The file names of the driver modules, or "none".
Listing drivers_installed(void);
