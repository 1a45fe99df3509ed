#include "server/keyer/settings.h"

#include "server/keyer/drivers/spec.h"
#include "server/keyer/operators/token.h"
#include "server/keyer/rig/ranges.h"
#include "server/network/access.h"
#include "server/network/address.h"

const KeyerSettings KEYER_DEFAULTS = {
    .style = {.wpm = 20, .weight = SENDING_NORMAL_WEIGHT},
    .ptt_lead_ms = 30,
    .ptt_tail_ms = 200,
    .max_key_down_s = 10,
    .max_transmit_s = 300,
    .timeout_s = 0.75,
    .buffer_ms = 150,
    .mute_tail_ms = 300,
};

static bool check_outputs(const KeyerSettings *settings, const void **field, Problem *problem) {
    OutputSpec spec;
    *field = &settings->output;
    if (settings->output && !output_spec_parse(settings->output, LINE_KEY, &spec, problem)) {
        return false;
    }
    *field = &settings->ptt_output;
    return !settings->ptt_output ||
           output_spec_parse(settings->ptt_output, LINE_PTT, &spec, problem);
}

static bool check_cwdaemon(const KeyerSettings *settings, const void **field, Problem *problem) {
    *field = &settings->cwdaemon;
    Address address;
    if (!settings->cwdaemon) {
        return true;
    }
    if (!address_parse(settings->cwdaemon, &address)) {
        return problem_set(problem, "'%s' is not HOST:PORT, such as 127.0.0.1:6789",
                           settings->cwdaemon);
    }
    return access_is_loopback(address.host) || settings->cwdaemon_allow_network ||
           problem_set(problem, "cwdaemon has no token, so anyone who reaches it can transmit; use "
                                "127.0.0.1, or accept that with --cwdaemon-allow-network");
}

static bool check_rig(const KeyerSettings *settings, const void **field, Problem *problem) {
    *field = &settings->rig;
    if (settings->rig && !address_parse(settings->rig, &(Address){0})) {
        return problem_set(problem, "'%s' is not HOST:PORT, such as 127.0.0.1:4532", settings->rig);
    }
    *field = &settings->ranges;
    if (settings->ranges && !settings->rig) {
        return problem_set(problem, "ranges need the rig's frequency; give rigctld's HOST:PORT");
    }
    return ranges_parse(settings->ranges, &(Ranges){0}, problem);
}

bool keyer_settings_check(const KeyerSettings *settings, const void **field, Problem *problem) {
    if (!check_outputs(settings, field, problem) || !check_cwdaemon(settings, field, problem) ||
        !check_rig(settings, field, problem)) {
        return false;
    }
    *field = &settings->style.farnsworth_wpm;
    if (settings->style.farnsworth_wpm > 0 && settings->style.farnsworth_wpm < SENDING_MIN_WPM) {
        return problem_set(problem, "give at least %d WPM, or 0 for off", SENDING_MIN_WPM);
    }
    *field = &settings->token;
    if (settings->token && !token_check_strength(settings->token, problem)) {
        return false;
    }
    *field = settings->cwdaemon ? &settings->cwdaemon : &settings->rig;
    return settings->output || !(settings->cwdaemon || settings->rig) ||
           problem_set(problem, "this needs a keyer; give --keyer, or output in [keyer]");
}
