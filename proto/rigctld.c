#include "proto/rigctld.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "proto/frequency.h"

enum {
    HAMLIB_NOT_IMPLEMENTED = -4,
    HAMLIB_NOT_AVAILABLE = -11,
};

// NAN unless a number fills the rest of the label's line.
static double number_after(const char *text, const char *label) {
    const char *found = strstr(text, label);
    if (!found) {
        return NAN;
    }
    const char *digits = found + strlen(label);
    char *end = NULL;
    double number = strtod(digits, &end);
    return end != digits && end == digits + strcspn(digits, "\r\n") ? number : NAN;
}

static RigctldOutcome outcome_of(const char *text) {
    const char *last_line = strstr(text, "RPRT ");
    if (!last_line || !strchr(last_line, '\n')) {
        return RIGCTLD_INCOMPLETE;
    }
    double status = number_after(last_line, "RPRT ");
    if (status == HAMLIB_NOT_IMPLEMENTED || status == HAMLIB_NOT_AVAILABLE) {
        return RIGCTLD_UNSUPPORTED;
    }
    return status == 0 ? RIGCTLD_DONE : RIGCTLD_FAILED;
}

RigctldReply rigctld_parse(const char *text) {
    RigctldReply reply = {.outcome = outcome_of(text)};
    if (reply.outcome == RIGCTLD_DONE) {
        double freq_hz = number_after(text, "Frequency: ");
        double split = number_after(text, "Split: ");
        reply.freq_hz = freq_hz > 0 && freq_hz < FREQUENCY_MAX_HZ ? freq_hz : 0;
        reply.has_split = !isnan(split);
        reply.split = reply.has_split && split != 0;
    }
    return reply;
}
