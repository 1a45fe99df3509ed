#include "decoder/spotter/role.h"

#include <string.h>

#include "common/simd.h"
#include "decoder/spotter/beacons.h"
#include "decoder/spotter/call_distance.h"
#include "decoder/spotter/call_form.h"

// What each cue adds to the evidence that a call is the runner's. Higher finds runners sooner,
// and takes more callers for them.
#define AFTER_CQ 1.0F
#define AFTER_ACTIVITY 0.8F
#define BEFORE_INVITATION 0.6F
#define TWICE_BEFORE_INVITATION 1.0F
#define AFTER_THANKS 0.4F
#define ANSWERS_CALLERS 0.5F
#define DOUBTFUL_SHARE 0.35F
#define BEFORE_REPORT (-0.6F)
// A caller may turn runner, so its past counts against it only this far.
#define MOST_AGAINST (-1.2F)

// The same for a station that sends its own call; DE before it is enough.
#define SENT_ALONE 0.5F
#define ANSWERED 0.5F
#define ENOUGH 1.0F

// Wider allows for deeper fades, and takes more callers for the runner.
#define SAME_TRANSMITTER_POWER 6.0F

static bool same_transmitter(const Sending *a, const Sending *b) {
    return same_keying(a, b) &&
           larger(a->power, b->power) <= SAME_TRANSMITTER_POWER * smaller(a->power, b->power);
}

static float running_evidence(unsigned cues) {
    if (cues & CUE_ANSWERED) {
        return cues & CUE_CQ && !(cues & CUE_DOUBTFUL) ? 0 : BEFORE_REPORT;
    }
    float before = 0;
    if (cues & CUE_CQ) {
        before = AFTER_CQ;
    } else if (cues & CUE_ACTIVITY) {
        before = AFTER_ACTIVITY;
    } else if (cues & CUE_THANKS) {
        before = AFTER_THANKS;
    }
    before *= cues & (CUE_DOUBTFUL | CUE_ADDRESSED) ? DOUBTFUL_SHARE : 1;
    if (cues & CUE_INVITES) {
        return before + (cues & CUE_REPEATED ? TWICE_BEFORE_INVITATION : BEFORE_INVITATION);
    }
    return before;
}

// "DE K1ABC", or "K1ABC K1ABC K".
static bool signs(unsigned cues) {
    return (cues & CUE_DE) || ((cues & CUE_REPEATED) && (cues & CUE_CLOSES));
}

static bool is_own_call(const Copy *copy) {
    return (signs(copy->cues) || (copy->cues & CUE_ALONE)) &&
           !(copy->cues & (CUE_ANSWERED | CUE_ADDRESSED));
}

// The newest copy gives the frequency; those from the same sender give the speed and strength.
static Sending mean_sending(const Verdict *verdict, const Copy *newest) {
    Sending mean = newest->sending;
    float count = 0;
    mean.wpm = mean.power = 0;
    for (size_t i = 0; i < verdict->count; i++) {
        const Sending *sending = &verdict->copies[i]->sending;
        if (verdict->copies[i] == newest || same_sender(sending, &newest->sending)) {
            mean.wpm += sending->wpm;
            mean.power += sending->power;
            count++;
        }
    }
    mean.wpm /= count;
    mean.power /= count;
    return mean;
}

// One hint is not enough: people send VVV to tune, and locators in contests.
static bool is_beacon(const Verdict *verdict) {
    double freq_hz = verdict->copies[0]->sending.freq_hz;
    CallForm form;
    if ((beacon_is_ncdxf_frequency(freq_hz) && beacon_is_ncdxf_call(verdict->call.text)) ||
        (call_form_parse(verdict->call.text, &form) &&
         (call_part_is(form.addition, "B") || call_part_is(form.addition, "BCN")))) {
        return true;
    }
    unsigned cues = 0;
    for (size_t i = 0; i < verdict->count; i++) {
        cues |= verdict->copies[i]->cues;
    }
    int hints = __builtin_popcount(cues & (CUE_TUNING | CUE_BEACON | CUE_LOCATOR));
    hints += (cues & CUE_BEACON) && (cues & CUE_DE);
    if (beacon_is_in_segment(freq_hz)) {
        hints += 1 + (verdict->count > 1);
    }
    return hints >= 2 && !(cues & (CUE_CQ | CUE_ACTIVITY | CUE_ANSWERED | CUE_ADDRESSED));
}

// A DX station may never call CQ: it answers one caller after another, and signs now and then.
static bool answers_callers(const Sending *sender, const CallText *call, const Copy *const *near,
                            size_t near_count) {
    const char *first = NULL;
    for (size_t i = 0; i < near_count; i++) {
        const char *caller = near[i]->guess.text;
        if (!(near[i]->cues & CUE_ANSWERED) || !caller[0] || calls_resemble(caller, call->text) ||
            !same_transmitter(&near[i]->sending, sender)) {
            continue;
        }
        if (first && !calls_resemble(first, caller)) {
            return true;
        }
        first = caller;
    }
    return false;
}

// The runner sends its callers' calls too, but those also come with a report or from elsewhere.
static bool has_one_sender(const Verdict *verdict) {
    for (size_t i = 0; i < verdict->count; i++) {
        const Copy *copy = verdict->copies[i];
        if ((copy->cues & CUE_ANSWERED) ||
            !same_keying(&copy->sending, &verdict->copies[0]->sending)) {
            return false;
        }
    }
    return true;
}

bool role_find(const Verdict *verdict, const Copy *const *near, size_t near_count, Role *role) {
    if (is_beacon(verdict)) {
        *role =
            (Role){SPOT_BEACON, (float)verdict->count, mean_sending(verdict, verdict->copies[0])};
        return true;
    }
    float running = 0;
    float against = 0;
    float signing = 0;
    // Clicks and data come out as the same string of dits again and again.
    float alone = verdict->call.text[strspn(verdict->call.text, "EISH5")] ? SENT_ALONE : 0;
    bool answers = has_one_sender(verdict) &&
                   answers_callers(&verdict->copies[0]->sending, &verdict->call, near, near_count);
    const Copy *runner = NULL;
    const Copy *signer = NULL;
    for (size_t i = verdict->count; i-- > 0;) {
        const Copy *copy = verdict->copies[i];
        float evidence = running_evidence(copy->cues);
        if (answers && is_own_call(copy)) {
            evidence += ANSWERS_CALLERS;
        }
        running += larger(evidence, 0);
        against += smaller(evidence, 0);
        runner = evidence > 0 ? copy : runner;
        if (is_own_call(copy)) {
            signer = copy;
            signing += signs(copy->cues) ? 1 : alone;
        } else if (copy->cues & CUE_ANSWERED) {
            signing += ANSWERED;
        }
    }
    running += larger(against, MOST_AGAINST);
    if (runner && running >= ENOUGH) {
        *role = (Role){SPOT_CQ, running, mean_sending(verdict, runner)};
    } else if (signer && signing >= ENOUGH) {
        *role = (Role){SPOT_DE, signing, mean_sending(verdict, signer)};
    } else {
        return false;
    }
    return true;
}
