#include "server/radio/device_setup.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "server/radio/drivers.h"
#include "server/radio/gain.h"
#include "server/receiver/receiver.h"

static const double USUAL_RATE_HZ = 192000; // holds the Morse of any HF band

// What every step works on.
typedef struct {
    SoapySDRDevice *device;
    size_t channel;
    const RadioSettings *settings;
    Problem *problem;
} Setup;

static bool accepted(const Setup *setup, int status, const char *what) {
    return status == 0 ||
           problem_set(setup->problem, "the radio refused its %s: %s; see 'brass devices'", what,
                       SoapySDRDevice_lastError());
}

// Respells `name` as the driver does, and releases the list. A driver that lists none takes any.
static bool find_name(const Setup *setup, const char *what, char name[PAIR_TEXT_BYTES],
                      char **names, size_t count) {
    bool found = count == 0;
    for (size_t i = 0; i < count && !found; i++) {
        found = strcasecmp(names[i], name) == 0;
        if (found) {
            (void)snprintf(name, PAIR_TEXT_BYTES, "%s", names[i]);
        }
    }
    if (!found) {
        problem_set(setup->problem, "the radio has no %s '%s'; choose from %s", what, name,
                    drivers_join_names(names, count).text);
    }
    SoapySDRStrings_clear(&names, count);
    return found;
}

static bool check_channel(const Setup *setup) {
    size_t count = SoapySDRDevice_getNumChannels(setup->device, SOAPY_SDR_RX);
    return setup->channel == 0 || setup->channel < count ||
           problem_set(setup->problem, "the radio has no channel %zu; it has %zu, counted from 0",
                       setup->channel, count);
}

// Drivers pass over a key that they do not know, but they also take some that they do not list.
static void warn_if_unlisted(const Setup *setup, const char *key) {
    size_t count = 0;
    SoapySDRArgInfo *known = SoapySDRDevice_getSettingInfo(setup->device, &count);
    bool listed = count == 0;
    for (size_t i = 0; i < count; i++) {
        listed |= strcmp(known[i].key, key) == 0;
    }
    SoapySDRArgInfoList_clear(known, count);
    if (!listed) {
        SoapySDR_logf(SOAPY_SDR_WARNING, "no setting '%s' is listed; see 'brass devices'", key);
    }
}

static bool set_driver_settings(const Setup *setup) {
    Pairs pairs;
    bool valid = pairs_parse(setup->settings->driver, &pairs, setup->problem);
    for (size_t i = 0; valid && i < pairs.count; i++) {
        const char *key = pairs.at[i].key;
        warn_if_unlisted(setup, key);
        valid = accepted(setup, SoapySDRDevice_writeSetting(setup->device, key, pairs.at[i].value),
                         key);
    }
    return valid;
}

static bool set_antenna(const Setup *setup) {
    if (!setup->settings->antenna) {
        return true;
    }
    char name[PAIR_TEXT_BYTES];
    (void)snprintf(name, sizeof name, "%s", setup->settings->antenna);
    size_t count = 0;
    char **names = SoapySDRDevice_listAntennas(setup->device, SOAPY_SDR_RX, setup->channel, &count);
    return find_name(setup, "antenna", name, names, count) &&
           accepted(setup,
                    SoapySDRDevice_setAntenna(setup->device, SOAPY_SDR_RX, setup->channel, name),
                    "antenna");
}

static bool check_gain(const Setup *setup, double db, SoapySDRRange range) {
    return range.minimum == range.maximum || (db >= range.minimum && db <= range.maximum) ||
           problem_set(setup->problem, "a gain of %g dB is outside the radio's %g to %g", db,
                       range.minimum, range.maximum);
}

static bool set_stage_gain(const Setup *setup, char name[PAIR_TEXT_BYTES], double db) {
    SoapySDRDevice *device = setup->device;
    size_t channel = setup->channel;
    size_t count = 0;
    char **names = SoapySDRDevice_listGains(device, SOAPY_SDR_RX, channel, &count);
    return find_name(setup, "gain stage", name, names, count) &&
           check_gain(setup, db,
                      SoapySDRDevice_getGainElementRange(device, SOAPY_SDR_RX, channel, name)) &&
           accepted(setup, SoapySDRDevice_setGainElement(device, SOAPY_SDR_RX, channel, name, db),
                    "gain");
}

static bool set_gain(const Setup *setup) {
    SoapySDRDevice *device = setup->device;
    size_t channel = setup->channel;
    RadioGain gain;
    if (!setup->settings->gain) {
        return true;
    }
    if (!gain_parse(setup->settings->gain, &gain, setup->problem)) {
        return false;
    }
    bool has_agc = SoapySDRDevice_hasGainMode(device, SOAPY_SDR_RX, channel);
    if (gain.automatic && !has_agc) {
        return problem_set(setup->problem, "the radio has no automatic gain; give one in dB");
    }
    bool valid =
        !has_agc ||
        accepted(setup, SoapySDRDevice_setGainMode(device, SOAPY_SDR_RX, channel, gain.automatic),
                 "gain");
    for (size_t i = 0; valid && i < gain.stages.count; i++) {
        valid = set_stage_gain(setup, gain.stages.at[i].key, gain.db[i]);
    }
    if (!valid || gain.automatic || gain.stages.count > 0) {
        return valid;
    }
    double db = gain.db[0];
    return check_gain(setup, db, SoapySDRDevice_getGainRange(device, SOAPY_SDR_RX, channel)) &&
           accepted(setup, SoapySDRDevice_setGain(device, SOAPY_SDR_RX, channel, db), "gain");
}

// The lowest rate from the usual one up, or else the highest.
static double choose_rate(const SoapySDRRange *ranges, size_t count) {
    double above_hz = INFINITY;
    double highest_hz = count > 0 ? 0 : USUAL_RATE_HZ;
    for (size_t i = 0; i < count; i++) {
        highest_hz = fmax(highest_hz, ranges[i].maximum);
        if (ranges[i].maximum >= USUAL_RATE_HZ) {
            above_hz = fmin(above_hz, fmax(ranges[i].minimum, USUAL_RATE_HZ));
        }
    }
    return isfinite(above_hz) ? above_hz : highest_hz;
}

static bool set_rate(const Setup *setup, double *rate_hz) {
    SoapySDRDevice *device = setup->device;
    size_t count = 0;
    SoapySDRRange *ranges =
        SoapySDRDevice_getSampleRateRange(device, SOAPY_SDR_RX, setup->channel, &count);
    double asked_hz =
        setup->settings->rate_hz > 0 ? setup->settings->rate_hz : choose_rate(ranges, count);
    Listing offered = drivers_join_ranges(ranges, count);
    SoapySDR_free(ranges);
    if (SoapySDRDevice_setSampleRate(device, SOAPY_SDR_RX, setup->channel, asked_hz) != 0) {
        return problem_set(setup->problem, "the radio refused %.10g S/s: %s; it offers %s",
                           asked_hz, SoapySDRDevice_lastError(), offered.text);
    }
    double read_hz = SoapySDRDevice_getSampleRate(device, SOAPY_SDR_RX, setup->channel);
    *rate_hz = read_hz > 0 ? read_hz : asked_hz;
    return (*rate_hz >= RECEIVER_MIN_RATE_HZ && *rate_hz <= RECEIVER_MAX_RATE_HZ) ||
           problem_set(setup->problem,
                       "the radio runs at %.10g S/s, outside %d to %d; choose a rate from %s",
                       *rate_hz, RECEIVER_MIN_RATE_HZ, RECEIVER_MAX_RATE_HZ, offered.text);
}

static bool set_bandwidth(const Setup *setup) {
    double width_hz = setup->settings->bandwidth_hz;
    return width_hz == 0 || accepted(setup,
                                     SoapySDRDevice_setBandwidth(setup->device, SOAPY_SDR_RX,
                                                                 setup->channel, width_hz),
                                     "bandwidth");
}

// Not every driver can correct its crystal, and some take only whole ppm, so it is done here.
static bool tune(const Setup *setup, double nominal_rate_hz, Tuned *tuned) {
    const RadioSettings *settings = setup->settings;
    double crystal = 1 + settings->ppm * 1e-6;
    double asked_hz = round((settings->center_hz + settings->converter_offset_hz) / crystal);
    int status =
        SoapySDRDevice_setFrequency(setup->device, SOAPY_SDR_RX, setup->channel, asked_hz, NULL);
    if (!accepted(setup, status, "frequency")) {
        return false;
    }
    // 0 comes from a radio that is tuned by other means, such as a sound card's.
    double read_hz = SoapySDRDevice_getFrequency(setup->device, SOAPY_SDR_RX, setup->channel);
    read_hz = read_hz > 0 ? read_hz : asked_hz;
    tuned->rate_hz = nominal_rate_hz * crystal;
    tuned->center_hz = read_hz * crystal - settings->converter_offset_hz;
    return fabs(read_hz - asked_hz) < nominal_rate_hz / 2 ||
           problem_set(setup->problem,
                       "the radio went to %.0f Hz, not %.0f; it may need direct sampling or a "
                       "converter; see 'brass devices'",
                       read_hz, asked_hz);
}

bool device_setup(SoapySDRDevice *device, const RadioSettings *settings, Tuned *tuned,
                  Problem *problem) {
    const Setup setup = {device, (size_t)settings->channel, settings, problem};
    double rate_hz = 0;
    // Direct sampling and the antenna change what can be tuned, and the band what gain there is.
    return check_channel(&setup) && set_driver_settings(&setup) && set_antenna(&setup) &&
           set_rate(&setup, &rate_hz) && set_bandwidth(&setup) && tune(&setup, rate_hz, tuned) &&
           set_gain(&setup);
}
