#include "server/radio/survey.h"

#include <SoapySDR/Device.h>

#include "server/radio/drivers.h"

// What tells one device from another. The rest of what a search returns only describes it.
static const char *const IDENTIFYING_KEYS[] = {
    "driver", "remote", "remote:driver", "serial", "addr", "address", "uri", "device_id", NULL,
};

static void print_row(FILE *out, const char *name, const char *text) {
    if (*text) {
        (void)fprintf(out, "  %-16s %s\n", name, text);
    }
}

static void print_source(FILE *out, const SoapySDRKwargs *found) {
    (void)fprintf(out, "  %-16s soapy", "source");
    char separator = ':';
    for (const char *const *key = IDENTIFYING_KEYS; *key; key++) {
        const char *value = SoapySDRKwargs_get(found, *key);
        if (value && *value) {
            (void)fprintf(out, "%c%s=%s", separator, *key, value);
            separator = ',';
        }
    }
    (void)fputc('\n', out);
}

static void print_ranges(FILE *out, const char *name, SoapySDRRange *ranges, size_t count) {
    print_row(out, name, count > 0 ? drivers_join_ranges(ranges, count).text : "");
    SoapySDR_free(ranges);
}

static void print_gains(FILE *out, const SoapySDRDevice *device) {
    SoapySDRRange range = SoapySDRDevice_getGainRange(device, SOAPY_SDR_RX, 0);
    (void)fprintf(out, "  %-16s %g to %g dB%s", "gain", range.minimum, range.maximum,
                  SoapySDRDevice_hasGainMode(device, SOAPY_SDR_RX, 0) ? ", or auto" : "");
    size_t count = 0;
    char **stages = SoapySDRDevice_listGains(device, SOAPY_SDR_RX, 0, &count);
    for (size_t i = 0; i < count; i++) {
        range = SoapySDRDevice_getGainElementRange(device, SOAPY_SDR_RX, 0, stages[i]);
        (void)fprintf(out, "%s%s %g to %g", i == 0 ? "; stages: " : ", ", stages[i], range.minimum,
                      range.maximum);
    }
    (void)fputc('\n', out);
    SoapySDRStrings_clear(&stages, count);
}

static void print_driver_settings(FILE *out, const SoapySDRDevice *device) {
    size_t count = 0;
    SoapySDRArgInfo *settings = SoapySDRDevice_getSettingInfo(device, &count);
    for (size_t i = 0; i < count; i++) {
        const SoapySDRArgInfo *setting = &settings[i];
        (void)fprintf(out, "  %-16s %s=%s: %s", i == 0 ? "driver-settings" : "", setting->key,
                      setting->value, setting->description);
        if (setting->numOptions > 0) {
            (void)fprintf(out, " (%s)",
                          drivers_join_names(setting->options, setting->numOptions).text);
        }
        (void)fputc('\n', out);
    }
    SoapySDRArgInfoList_clear(settings, count);
}

static void print_abilities(FILE *out, const SoapySDRDevice *device) {
    size_t count = SoapySDRDevice_getNumChannels(device, SOAPY_SDR_RX);
    if (count > 1) {
        (void)fprintf(out, "  %-16s 0 to %zu\n", "channel", count - 1);
    }
    SoapySDRRange *ranges = SoapySDRDevice_getFrequencyRange(device, SOAPY_SDR_RX, 0, &count);
    print_ranges(out, "center", ranges, count);
    ranges = SoapySDRDevice_getSampleRateRange(device, SOAPY_SDR_RX, 0, &count);
    print_ranges(out, "rate", ranges, count);
    ranges = SoapySDRDevice_getBandwidthRange(device, SOAPY_SDR_RX, 0, &count);
    print_ranges(out, "bandwidth", ranges, count);
    char **antennas = SoapySDRDevice_listAntennas(device, SOAPY_SDR_RX, 0, &count);
    print_row(out, "antenna", drivers_join_names(antennas, count).text);
    SoapySDRStrings_clear(&antennas, count);
    print_gains(out, device);
    print_driver_settings(out, device);
}

size_t survey_print_radios(const char *args, FILE *out) {
    size_t count = 0;
    SoapySDRKwargs *found = SoapySDRDevice_enumerateStrArgs(args, &count);
    for (size_t i = 0; i < count; i++) {
        const char *label = SoapySDRKwargs_get(&found[i], "label");
        (void)fprintf(out, "%s%s\n", i > 0 ? "\n" : "", label ? label : "Unnamed radio");
        print_source(out, &found[i]);
        SoapySDRDevice *device = SoapySDRDevice_make(&found[i]);
        if (device) {
            print_abilities(out, device);
            (void)SoapySDRDevice_unmake(device);
        } else {
            (void)fprintf(out, "  It cannot be opened, and may be in use: %s\n",
                          SoapySDRDevice_lastError());
        }
    }
    SoapySDRKwargsList_clear(found, count);
    return count;
}
