#include "server/radio/drivers.h"

#include <SoapySDR/Modules.h>
#include <pthread.h>
#include <string.h>

#include "server/system/clock.h"
#include "server/text/append.h"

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

Listing drivers_join_names(char *const *names, size_t count) {
    Listing listing = {""};
    for (size_t i = 0; i < count; i++) {
        text_append(listing.text, sizeof listing.text, "%s%s", i > 0 ? ", " : "", names[i]);
    }
    return listing;
}

static void append_frequency(Listing *listing, const char *separator, double freq_hz) {
    bool mega = freq_hz >= 1e6;
    text_append(listing->text, sizeof listing->text, "%s%.10g%c", separator,
                freq_hz / (mega ? 1e6 : 1e3), mega ? 'M' : 'k');
}

Listing drivers_join_ranges(const SoapySDRRange *ranges, size_t count) {
    Listing listing = {""};
    for (size_t i = 0; i < count; i++) {
        append_frequency(&listing, i > 0 ? ", " : "", ranges[i].minimum);
        if (ranges[i].maximum > ranges[i].minimum) {
            append_frequency(&listing, " to ", ranges[i].maximum);
        }
    }
    return count > 0 ? listing : (Listing){"no list"};
}

Listing drivers_installed(void) {
    size_t count = 0;
    char **paths = SoapySDR_listModules(&count);
    Listing listing = count > 0 ? (Listing){""} : (Listing){"none"};
    for (size_t i = 0; i < count; i++) {
        text_append(listing.text, sizeof listing.text, "%s%s", i > 0 ? ", " : "",
                    basename(paths[i]));
    }
    SoapySDRStrings_clear(&paths, count);
    return listing;
}
