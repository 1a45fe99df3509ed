#include "proto/keying.h"

static const struct {
    const char *name;
    const char *message;
} STOPS[] = {
    [STOP_ASKED] = {"stop", "the operator stopped it"},
    [STOP_KEY_DOWN_LIMIT] = {"key_down_limit", "the key was down for too long"},
    [STOP_TRANSMIT_LIMIT] = {"transmit_limit", "the transmission went on for too long"},
    [STOP_INHIBIT] = {"inhibit", "the rig is not known to be within its ranges"},
    [STOP_BAD_TIMING] = {"bad_timing", "an edge came out of order, too late or too early"},
    [STOP_RELEASED] = {"released", "the holder gave up the key"},
    [STOP_TAKEN] = {"taken", "another operator took the key"},
    [STOP_SILENT_LINK] = {"silent_link", "the link to the holder fell silent"},
    [STOP_STALLED] = {"stalled", "the program stood still for too long"},
    [STOP_FAILED] = {"failed", "the keyer failed"},
    [STOP_SHUTDOWN] = {"shutdown", "the program was told to end"},
};

bool stop_frees_key(StopReason reason) {
    return reason >= STOP_RELEASED;
}

const char *stop_name(StopReason reason) {
    return STOPS[reason].name;
}

const char *stop_message(StopReason reason) {
    return STOPS[reason].message;
}

json_t *stop_json(StopReason reason) {
    return json_pack("{ss ss ss}", "type", "key_stopped", "reason", stop_name(reason), "message",
                     stop_message(reason));
}

bool keying_read_number(const json_t *request, const char *key, double min, double max,
                        double *number, Problem *problem) {
    const json_t *member = json_object_get(request, key);
    if (!member) {
        return true;
    }
    double value = json_number_value(member);
    if (!json_is_number(member) || value < min || value > max) {
        return problem_set(problem, "%s must be a number from %g to %g", key, min, max);
    }
    *number = value;
    return true;
}

bool keying_read_style(const json_t *request, SendingStyle *style, Problem *problem) {
    SendingStyle read = *style;
    if (!keying_read_number(request, "wpm", SENDING_MIN_WPM, SENDING_MAX_WPM, &read.wpm, problem) ||
        !keying_read_number(request, "weight", SENDING_MIN_WEIGHT, SENDING_MAX_WEIGHT, &read.weight,
                            problem) ||
        !keying_read_number(request, "farnsworth_wpm", 0, SENDING_MAX_WPM, &read.farnsworth_wpm,
                            problem)) {
        return false;
    }
    if (read.farnsworth_wpm > 0 && read.farnsworth_wpm < SENDING_MIN_WPM) {
        return problem_set(problem, "farnsworth_wpm must be 0 for off, or at least %d",
                           SENDING_MIN_WPM);
    }
    *style = read;
    return true;
}
