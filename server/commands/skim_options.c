#include "server/commands/skim_options.h"

#include <sched.h>

#include "common/memory.h"
#include "server/receiver/receiver.h"

enum {
    MAX_DEFAULT_THREADS = 4 // leaves the rest of a big machine to other work
};

static const double MAX_CENTER_HZ = 99e9;

static const char *const VALIDATIONS[] = {
    [VALIDATION_NORMAL] = "normal",
    [VALIDATION_MINIMAL] = "minimal",
    [VALIDATION_AGGRESSIVE] = "aggressive",
    [VALIDATION_PARANOID] = "paranoid",
    NULL,
};

static int default_threads(void) {
    cpu_set_t usable;
    int cores = sched_getaffinity(0, sizeof usable, &usable) == 0 ? CPU_COUNT(&usable) : 1;
    return cores < MAX_DEFAULT_THREADS ? cores : MAX_DEFAULT_THREADS;
}

bool skim_options_parse(SkimOptions *options, Usage usage, int argc, char **argv, int *status) {
    RecordingSettings *input = &options->recording;
    options->threads = default_threads();
    int format = RAW_NONE;
    int validation = VALIDATION_NORMAL;
    const Option shared[] = {
        {"center", "F", "centre frequency of IQ, or dial frequency of audio",
         .freq_hz = &input->center_hz, .max = MAX_CENTER_HZ},
        {"rate", "F", "samples a second; raw input needs it", .freq_hz = &input->rate_hz,
         .min = RECEIVER_MIN_RATE_HZ, .max = RECEIVER_MAX_RATE_HZ},
        {"format", "NAME", "read raw samples: IQ if the name starts with c", .choice = &format,
         .choices = RAW_FORMAT_NAMES},
        {"audio", NULL, "take two channels as audio", .flag = &input->audio},
        {"iq", NULL, "take two channels as IQ, even if they look like audio", .flag = &input->iq},
        {"swap-iq", NULL, "swap I and Q, if the band is mirrored", .flag = &input->swap_iq},
        {"all-segments", NULL, "decode the FT8, FT4 and WSPR segments too",
         .flag = &options->all_segments},
        {"threads", "N", "threads to decode on (default: one a core, up to 4)",
         .integer = &options->threads, .min = 1, .max = RECEIVER_MAX_THREADS},
        {"alphabet", "FILE", "Morse symbols to add or replace", .text = &options->alphabet},
        {"validation", "LEVEL", "how much evidence a spot needs (default: normal)",
         .choice = &validation, .choices = VALIDATIONS},
        {"watch", "FILE", "calls to spot on less evidence", .text = &options->watch},
        {"block", "FILE", "calls never to spot", .text = &options->block},
        {"scp", "FILE", "known calls, or 'none' (default: the system's MASTER.SCP)",
         .text = &options->scp},
        {"cty", "FILE", "countries, or 'none' (default: the system's cty.dat)",
         .text = &options->cty},
    };
    usage.shared_options = shared;
    usage.shared_option_count = COUNT_OF(shared);
    if (!options_parse(&usage, argc, argv, status)) {
        return false;
    }
    if (input->audio && (input->iq || input->swap_iq)) {
        *status = options_refuse(usage.command, "--audio and --%s contradict each other",
                                 input->iq ? "iq" : "swap-iq");
        return false;
    }
    input->format = format;
    options->validation = validation;
    return true;
}
