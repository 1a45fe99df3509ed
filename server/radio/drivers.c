#include "server/radio/drivers.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "server/system/clock.h"

enum {
    MAX_LINES = 20,
    LINES_PERIOD_S = 60,
};

// SoapySDR's log handler takes no context.
static struct {
    pthread_mutex_t mutex;
    LogFunction *log;
    double period_end_s;
    int lines;
} relay = {.mutex = PTHREAD_MUTEX_INITIALIZER};

static void relay_message(const SoapySDRLogLevel level, const char *message) {
    if (level > SOAPY_SDR_WARNING) {
        return;
    }
    pthread_mutex_lock(&relay.mutex);
    if (clock_monotonic_s() >= relay.period_end_s) {
        relay.period_end_s = clock_monotonic_s() + LINES_PERIOD_S;
        relay.lines = 0;
    }
    if (relay.lines < MAX_LINES) {
        relay.lines++;
        relay.log("driver: %s", message);
    }
    pthread_mutex_unlock(&relay.mutex);
}

void drivers_log_to(LogFunction *log) {
    relay.log = log;
    SoapySDR_registerLogHandler(relay_message);
}

static void append(Listing *listing, const char *separator, const char *text) {
    size_t used = strlen(listing->text);
    (void)snprintf(listing->text + used, sizeof listing->text - used, "%s%s", used ? separator : "",
                   text);
}

Listing drivers_join_names(char *const *names, size_t count) {
    Listing listing = {""};
    for (size_t i = 0; i < count; i++) {
        append(&listing, ", ", names[i]);
    }
    return listing;
}

static void append_frequency(Listing *listing, const char *separator, double freq_hz) {
    char text[sizeof "-1.234567890e+100M"];
    if (freq_hz >= 1e6) {
        (void)snprintf(text, sizeof text, "%.10gM", freq_hz / 1e6);
    } else {
        (void)snprintf(text, sizeof text, "%.10gk", freq_hz / 1e3);
    }
    append(listing, separator, text);
}

Listing drivers_join_ranges(const SoapySDRRange *ranges, size_t count) {
    Listing listing = {""};
    for (size_t i = 0; i < count; i++) {
        append_frequency(&listing, ", ", ranges[i].minimum);
        if (ranges[i].maximum > ranges[i].minimum) {
            append_frequency(&listing, " to ", ranges[i].maximum);
        }
    }
    return count > 0 ? listing : (Listing){"no list"};
}
