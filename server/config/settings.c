#include "server/config/settings.h"

#include <string.h>
#include <strings.h>

#include "common/memory.h"
#include "decoder/spotter/spotter.h"

Settings settings_default(void) {
    return (Settings){
        .decoding = {.max_load_percent = 90, .validation = VALIDATION_NORMAL},
        .outputs = OUTPUT_DEFAULTS,
        .keyer = KEYER_DEFAULTS,
        .robot = ROBOT_DEFAULTS,
    };
}

ReceiverOptions settings_default_receiver(void) {
    return (ReceiverOptions){
        .input.format = RAW_NONE,
        .radio.timeout_s = 3,
        .record_limit_bytes = 1e9,
    };
}

const char *settings_radio_args(const ReceiverOptions *receiver) {
    const char *source = receiver->input.path;
    size_t length = strlen(RADIO_PREFIX);
    return strncasecmp(source, RADIO_PREFIX, length) == 0 ? source + length : NULL;
}

// A setting that only some sources can follow.
typedef struct {
    bool given;
    const void *field;
} Use;

static bool none_given(const Use *uses, size_t count, const void **field) {
    for (size_t i = 0; i < count; i++) {
        if (uses[i].given) {
            *field = uses[i].field;
            return false;
        }
    }
    return true;
}

static bool check_fit(const ReceiverOptions *receiver, const void **field, Problem *problem) {
    const RecordingSettings *input = &receiver->input;
    const RadioSettings *radio = &receiver->radio;
    const Use not_for_demo[] = {
        {input->center_hz != 0, &input->center_hz},
        {input->rate_hz != 0, &input->rate_hz},
        {input->swap_iq, &input->swap_iq},
    };
    const Use for_recordings[] = {
        {input->format != RAW_NONE, &input->format},
        {input->audio, &input->audio},
        {input->iq, &input->iq},
    };
    const Use for_radios[] = {
        {radio->channel != 0, &radio->channel},
        {radio->antenna != NULL, &radio->antenna},
        {radio->gain != NULL, &radio->gain},
        {radio->bandwidth_hz != 0, &radio->bandwidth_hz},
        {radio->driver != NULL, &radio->driver},
        {radio->stream_args != NULL, &radio->stream_args},
        {radio->ppm != 0, &radio->ppm},
        {radio->converter_offset_hz != 0, &radio->converter_offset_hz},
    };
    if (settings_radio_args(receiver)) {
        return none_given(for_recordings, COUNT_OF(for_recordings), field) ||
               problem_set(problem, "only a file or a pipe takes this; leave it out for a radio");
    }
    if (strcmp(input->path, DEMO_SOURCE) == 0 &&
        !(none_given(not_for_demo, COUNT_OF(not_for_demo), field) &&
          none_given(for_recordings, COUNT_OF(for_recordings), field))) {
        return problem_set(problem, "the demo has a fixed centre, rate and format; name your input "
                                    "with --source");
    }
    return none_given(for_radios, COUNT_OF(for_radios), field) ||
           problem_set(problem, "only a radio takes this; leave it out, or give a source that "
                                "starts with " RADIO_PREFIX);
}

static bool check_radio(const ReceiverOptions *receiver, const void **field, Problem *problem) {
    if (receiver->input.center_hz == 0) {
        *field = &receiver->input.path;
        return problem_set(
            problem,
            "a radio needs a frequency; give it with --center, or as center in its section");
    }
    *field = &receiver->radio.converter_offset_hz;
    return receiver->input.center_hz + receiver->radio.converter_offset_hz > 0 ||
           problem_set(problem, "this puts the radio below 0 Hz; it is the radio's frequency less "
                                "the antenna's");
}

static bool check_receiver(const ReceiverOptions *receiver, const void **field, Problem *problem) {
    const RecordingSettings *input = &receiver->input;
    if (!input->path) {
        *field = &receiver->name;
        return problem_set(problem, "this receiver has no source; add a line such as "
                                    "'source = " RADIO_PREFIX "driver=rtlsdr'");
    }
    if (input->audio && (input->iq || input->swap_iq)) {
        *field = &input->audio;
        return problem_set(problem, "audio and %s contradict each other; leave one out",
                           input->iq ? "iq" : "swap-iq");
    }
    return check_fit(receiver, field, problem) &&
           (!settings_radio_args(receiver) || check_radio(receiver, field, problem));
}

static bool share_input(const ReceiverOptions *one, const ReceiverOptions *other) {
    bool exclusive = settings_radio_args(one) || strcmp(one->input.path, "-") == 0;
    return exclusive && strcmp(one->input.path, other->input.path) == 0 &&
           one->radio.channel == other->radio.channel;
}

bool settings_check(const Settings *settings, const void **field, Problem *problem) {
    for (size_t i = 0; i < settings->receiver_count; i++) {
        const ReceiverOptions *receiver = &settings->receivers[i];
        if (!check_receiver(receiver, field, problem)) {
            return false;
        }
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (share_input(receiver, &settings->receivers[earlier])) {
                *field = &receiver->input.path;
                return problem_set(problem,
                                   "the receiver %s has the same source; tell radios apart by "
                                   "serial, as 'brass devices' shows them",
                                   settings->receivers[earlier].name);
            }
        }
    }
    return outputs_check(&settings->outputs, field, problem) &&
           keyer_settings_check(&settings->keyer, field, problem);
}
