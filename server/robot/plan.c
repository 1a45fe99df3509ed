#include "server/robot/plan.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "common/memory.h"
#include "decoder/spotter/call_form.h"
#include "proto/frequency.h"
#include "proto/json_text.h"
#include "server/keyer/drivers/spec.h"
#include "server/robot/simulated/demo_partner.h"

// For a simulated contact, in place of what [station] leaves out.
static const Details STAND_IN = {{"N0CALL", "", "BRASS", "DEMO"}};

static bool is_dry(const char *output, Line line) {
    OutputSpec spec;
    return output_spec_parse(output, line, &spec, &(Problem){0}) && spec.kind == OUTPUT_LOG;
}

bool robot_keyer_is_dry(const RobotSetup *setup) {
    const KeyerSettings *keyer = setup->keyer;
    return keyer->output && is_dry(keyer->output, LINE_KEY) &&
           (!keyer->ptt_output || is_dry(keyer->ptt_output, LINE_PTT));
}

static bool read_station(const RobotSetup *setup, RobotPlan *plan, Problem *problem) {
    const struct {
        Detail detail;
        const char *key;
        const char *text;
    } given[] = {{DETAIL_CALL, "call", setup->station->call},
                 {DETAIL_NAME, "operator-name", setup->station->operator_name},
                 {DETAIL_QTH, "qth", setup->station->qth}};
    for (size_t i = 0; i < COUNT_OF(given); i++) {
        const char *text = given[i].text ? given[i].text : "";
        text = !*text && plan->simulated ? STAND_IN.of[given[i].detail] : text;
        Problem cause;
        if (!*text || strlen(text) >= DETAIL_BYTES) {
            return problem_set(problem, "the robot needs %s in [station], of up to %d bytes",
                               given[i].key, DETAIL_BYTES - 1);
        }
        if (!text_check(setup->alphabet, text, &cause)) {
            return problem_set(problem, "%s in [station]: %s", given[i].key, cause.text);
        }
        for (char *own = plan->dialogue.own.of[given[i].detail]; *text; text++) {
            *own++ = (char)toupper((unsigned char)*text);
        }
    }
    // A skimmer's call may be numbered, as in DL1ABC-2.
    char *call = plan->dialogue.own.of[DETAIL_CALL];
    call[strcspn(call, "-")] = '\0';
    return call_form_parse(call, &(CallForm){0}) ||
           problem_set(problem, "'%s' is not a callsign; correct call in [station]", call);
}

static bool covers(const ReceiverStatus *receiver, double freq_hz) {
    return freq_hz >= receiver_status_low_hz(receiver) &&
           freq_hz <= receiver_status_high_hz(receiver);
}

// Without a name, the first that hears the frequency, or else the first of all.
static const ReceiverStatus *find_receiver(const Directory *directory, const char *name,
                                           double freq_hz) {
    const ReceiverStatus *first = NULL;
    for (int i = 0; i < directory->receiver_count; i++) {
        const ReceiverStatus *each = &directory->receivers[i];
        if (each->remote || (*name && strcmp(each->name, name) != 0)) {
            continue;
        }
        if (covers(each, freq_hz)) {
            return each;
        }
        first = first ? first : each;
    }
    return first;
}

static bool check_demo(const RobotSetup *setup, RobotPlan *plan, Problem *problem) {
    plan->dialogue.freq_hz = DEMO_PARTNER_HZ;
    plan->rig_hz = 0;
    if (plan->keyed && !robot_keyer_is_dry(setup)) {
        return problem_set(problem, "the robot will not answer the demo on the air; choose a real "
                                    "receiver, or a simulated contact");
    }
    return strcmp(plan->receiver->name, setup->demo->info.name) == 0 ||
           problem_set(problem, "the simulated station is on %s; choose that receiver",
                       setup->demo->info.name);
}

static bool check_frequency(const RobotPlan *plan, Problem *problem) {
    double freq_hz = plan->dialogue.freq_hz;
    if (freq_hz == 0) {
        return problem_set(problem, "the robot must know where you transmit; give freq_hz, or "
                                    "start the server with --rigctld or --robot-frequency");
    }
    if (!covers(plan->receiver, freq_hz)) {
        return problem_set(problem, "%s does not hear %.2f kHz; choose a frequency in its range",
                           plan->receiver->name, freq_hz / 1e3);
    }
    bool comparable = plan->rig_hz > 0 && plan->receiver->center_hz != 0;
    return !comparable || fabs(plan->rig_hz - freq_hz) <= DIALOGUE_REACH_HZ ||
           problem_set(problem, "the rig transmits on %.2f kHz, not %.2f kHz; tune it first",
                       plan->rig_hz / 1e3, freq_hz / 1e3);
}

static bool check_way(const RobotSetup *setup, const Client *client, bool keyed, Problem *problem) {
    if (!keyed) {
        problem_set(problem, "a simulated contact needs the demo; serve --source demo");
        return setup->demo != NULL;
    }
    const Holder *holder = setup->transmitter ? transmitter_holder(setup->transmitter) : NULL;
    return (holder && holder->owner == client && holder->attended) ||
           problem_set(problem, "the robot sends only for whoever holds the key; take it first");
}

bool robot_plan(const RobotSetup *setup, Client *client, const json_t *request, RobotPlan *plan,
                Problem *problem) {
    const json_t *simulated = json_object_get(request, "simulated");
    if (simulated && !json_is_boolean(simulated)) {
        return problem_set(problem, "simulated must be true or false");
    }
    bool keyed = !json_is_true(simulated);
    *plan = (RobotPlan){.keyed = keyed, .rig_hz = rig_transmit_hz(setup->rig)};
    DialogueSetup *dialogue = &plan->dialogue;
    dialogue->settings = *setup->settings;
    dialogue->freq_hz = setup->settings->freq_hz ? setup->settings->freq_hz : plan->rig_hz;
    dialogue->wpm = setup->transmitter ? transmitter_status(setup->transmitter).style.wpm
                                       : setup->keyer->style.wpm;
    if (!check_way(setup, client, keyed, problem) ||
        !keying_read_number(request, "freq_hz", -FREQUENCY_MAX_HZ, FREQUENCY_MAX_HZ,
                            &dialogue->freq_hz, problem) ||
        !keying_read_number(request, "wpm", SENDING_MIN_WPM, SENDING_MAX_WPM, &dialogue->wpm,
                            problem)) {
        return false;
    }
    const char *name = keyed ? json_get_text(request, "receiver") : setup->demo->info.name;
    plan->receiver = find_receiver(&client->hub->directory, name, dialogue->freq_hz);
    if (!plan->receiver) {
        return problem_set(problem, "this server has no receiver '%.60s'; the status lists them",
                           name);
    }
    if (plan->receiver->health.state != FEED_RUNNING) {
        return problem_set(problem, "%s is not receiving, so the robot would be deaf; see to that",
                           plan->receiver->name);
    }
    plan->simulated = plan->receiver->simulated || robot_keyer_is_dry(setup);
    bool in_demo = plan->receiver->simulated && setup->demo;
    return (in_demo ? check_demo(setup, plan, problem) : check_frequency(plan, problem)) &&
           read_station(setup, plan, problem);
}
