#include "decoder/spotter/spot_log.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "decoder/spotter/call_distance.h"

#define RESPOT_S 600.0
// A shorter move is drift, or a click heard on the next channel.
#define MOVE_HZ 500.0
// Similar calls this close are taken for one station. Wider hides more real neighbours.
#define LOOK_ALIKE_HZ 150.0
// A station unheard for this long has left its frequency.
#define ABSENT_S 60.0

static size_t frequency_index(double freq_hz) {
    return (size_t)llround(floor(freq_hz / MOVE_HZ)) % LOG_SETS;
}

static size_t call_index(const CallText *call) {
    return call_text_hash(call) % LOG_SETS;
}

static bool has_call(const LoggedSpot *spot, const CallText *call) {
    return memcmp(&spot->call, call, sizeof(*call)) == 0;
}

void spot_log_release(SpotLog *log) {
    for (size_t i = 0; i < LOG_SETS; i++) {
        free(log->by_frequency[i]);
        free(log->by_call[i]);
        log->by_frequency[i] = log->by_call[i] = NULL;
    }
}

static LoggedSpot *find_call(SpotSet *set, const CallText *call) {
    for (size_t i = 0; set && i < LOG_SET_SPOTS; i++) {
        if (has_call(&set->spots[i], call)) {
            return &set->spots[i];
        }
    }
    return NULL;
}

enum {
    MAX_NEAR = 3 * LOG_SET_SPOTS
};

static size_t gather(const SpotLog *log, const Sending *sending, LoggedSpot **near) {
    size_t count = 0;
    size_t low = frequency_index(sending->freq_hz - MOVE_HZ);
    for (size_t side = 0; side < MAX_NEAR / LOG_SET_SPOTS; side++) {
        SpotSet *set = log->by_frequency[(low + side) % LOG_SETS];
        for (size_t i = 0; set && i < LOG_SET_SPOTS; i++) {
            LoggedSpot *spot = &set->spots[i];
            if (spot->call.text[0] && fabs(spot->spotted_hz - sending->freq_hz) < MOVE_HZ &&
                sending->end_s - spot->heard.end_s < RESPOT_S) {
                near[count++] = spot;
            }
        }
    }
    return count;
}

static bool has_come_back(const LoggedSpot *here, const LoggedSpot *latest, double now_s) {
    return latest && latest->spotted_s > here->heard.end_s &&
           fabs(latest->spotted_hz - here->spotted_hz) >= MOVE_HZ &&
           now_s - here->heard.end_s > ABSENT_S;
}

Precedent spot_log_consult(const SpotLog *log, const CallText *call, SpotKind kind,
                           const Sending *sending) {
    const LoggedSpot *latest = find_call(log->by_call[call_index(call)], call);
    Precedent precedent = {0};
    LoggedSpot *near[MAX_NEAR];
    size_t count = gather(log, sending, near);
    for (size_t i = 0; i < count; i++) {
        const LoggedSpot *spot = near[i];
        if (has_call(spot, call)) {
            precedent.spotted |= sending->end_s - spot->spotted_s < RESPOT_S &&
                                 (spot->kind != SPOT_DE || kind == SPOT_DE) &&
                                 !has_come_back(spot, latest, sending->end_s);
        } else if (fabs(spot->heard.freq_hz - sending->freq_hz) < LOOK_ALIKE_HZ) {
            precedent.look_alike |= calls_resemble(spot->call.text, call->text);
            precedent.occupied |= spot->kind == SPOT_CQ && same_sender(&spot->heard, sending);
        }
    }
    return precedent;
}

// A pile-up's callers make way before its runner does.
static double worth(const LoggedSpot *spot) {
    if (!spot->call.text[0]) {
        return -INFINITY;
    }
    return spot->heard.end_s + (spot->kind == SPOT_DE ? 0 : RESPOT_S);
}

static void put(SpotSet **set, const LoggedSpot *spot) {
    if (!*set) {
        *set = allocate(1, sizeof(SpotSet));
    }
    LoggedSpot *slot = find_call(*set, &spot->call);
    if (!slot) {
        slot = (*set)->spots;
        for (size_t i = 1; i < LOG_SET_SPOTS; i++) {
            slot = worth(&(*set)->spots[i]) < worth(slot) ? &(*set)->spots[i] : slot;
        }
    }
    *slot = *spot;
}

void spot_log_add(SpotLog *log, const CallText *call, SpotKind kind, const Sending *sending) {
    LoggedSpot spot = {*call, kind, sending->end_s, sending->freq_hz, *sending};
    put(&log->by_frequency[frequency_index(sending->freq_hz)], &spot);
    put(&log->by_call[call_index(call)], &spot);
}

void spot_log_hear(SpotLog *log, const CallText *call, const Sending *sending) {
    LoggedSpot *near[MAX_NEAR];
    size_t count = gather(log, sending, near);
    LoggedSpot *latest = find_call(log->by_call[call_index(call)], call);
    for (size_t i = 0; i < count; i++) {
        if (has_call(near[i], call) && !has_come_back(near[i], latest, sending->end_s)) {
            near[i]->heard = *sending;
        }
    }
    if (latest && fabs(latest->spotted_hz - sending->freq_hz) < MOVE_HZ) {
        latest->heard = *sending;
    }
}
