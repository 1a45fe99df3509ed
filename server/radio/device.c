#include "server/radio/device.h"

#include <SoapySDR/Errors.h>
#include <SoapySDR/Formats.h>
#include <stdlib.h>

#include "common/memory.h"
#include "server/sources/sample_type.h"
#include "server/system/clock.h"

enum {
    READ_TIMEOUT_US = 100000
};

static const double PAUSE_S = 0.002; // some drivers fail at once, and would spin a core

struct Device {
    SoapySDRDevice *handle;
    SoapySDRStream *stream;
    bool active;
    bool swap_iq;
};

static bool start_stream(Device *device, const RadioSettings *settings, Problem *problem) {
    size_t channel = (size_t)settings->channel;
    SoapySDRKwargs args =
        SoapySDRKwargs_fromString(settings->stream_args ? settings->stream_args : "");
    device->stream = SoapySDRDevice_setupStream(device->handle, SOAPY_SDR_RX, SOAPY_SDR_CF32,
                                                &channel, 1, &args);
    SoapySDRKwargs_clear(&args);
    int status = device->stream
                     ? SoapySDRDevice_activateStream(device->handle, device->stream, 0, 0, 0)
                     : SOAPY_SDR_NOT_SUPPORTED;
    device->active = status == 0;
    const char *cause = SoapySDRDevice_lastError();
    return device->active ||
           problem_set(problem, "the radio will not stream: %s; is another program using it?",
                       *cause ? cause : SoapySDR_errToStr(status));
}

Device *device_open(const RadioSettings *settings, Tuned *tuned, bool *absent, Problem *problem) {
    *absent = true;
    SoapySDRDevice *handle = SoapySDRDevice_makeStrArgs(settings->args);
    if (!handle) {
        problem_set(problem,
                    "cannot open the radio '%s': %s; check its cable and its driver with "
                    "'brass devices'",
                    settings->args, SoapySDRDevice_lastError());
        return NULL;
    }
    Device *device = allocate(1, sizeof *device);
    *device = (Device){.handle = handle, .swap_iq = settings->swap_iq};
    *absent = device_setup(handle, settings, tuned, problem);
    if (!*absent || !start_stream(device, settings, problem)) {
        device_close(device);
        return NULL;
    }
    return device;
}

void device_close(Device *device) {
    if (device->active) {
        (void)SoapySDRDevice_deactivateStream(device->handle, device->stream, 0, 0);
    }
    if (device->stream) {
        (void)SoapySDRDevice_closeStream(device->handle, device->stream);
    }
    (void)SoapySDRDevice_unmake(device->handle);
    free(device);
}

static void tidy(const Device *device, float complex *samples, size_t count) {
    float *parts = (float *)samples;
    sample_values_tame(parts, 2 * count);
    for (size_t i = 0; device->swap_iq && i < 2 * count; i += 2) {
        float first = parts[i];
        parts[i] = parts[i + 1];
        parts[i + 1] = first;
    }
}

DeviceResult device_read(Device *device, float complex *samples, size_t count, Arrival *arrival,
                         Problem *problem) {
    int flags = 0;
    long long stamp_ns = 0;
    void *buffers[] = {samples};
    int result = SoapySDRDevice_readStream(device->handle, device->stream, buffers, count, &flags,
                                           &stamp_ns, READ_TIMEOUT_US);
    if (result > 0) {
        *arrival = (Arrival){.count = (size_t)result,
                             .now_s = clock_monotonic_s(),
                             .stamped = flags & SOAPY_SDR_HAS_TIME,
                             .stamp_ns = stamp_ns};
        tidy(device, samples, arrival->count);
        return DEVICE_SAMPLES;
    }
    if (result == SOAPY_SDR_STREAM_ERROR || result == SOAPY_SDR_NOT_SUPPORTED) {
        const char *cause = SoapySDRDevice_lastError();
        problem_set(problem, "the radio has failed: %s",
                    *cause ? cause : SoapySDR_errToStr(result));
        return DEVICE_BROKEN;
    }
    clock_sleep(PAUSE_S);
    return result == SOAPY_SDR_OVERFLOW || result == SOAPY_SDR_CORRUPTION ? DEVICE_OVERFLOW
                                                                          : DEVICE_NOTHING;
}
