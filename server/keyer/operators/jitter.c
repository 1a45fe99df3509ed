#include "server/keyer/operators/jitter.h"

#include <math.h>

static const double HEADROOM = 1.25;    // over the jitter seen, for the jitter not yet seen
static const double HANDOVER_S = 0.005; // for an edge to reach the keyer process
static const double PAUSE_S = 1;        // in a gap this long, nobody hears the delay change
static const double MAX_EARLINESS_S = 2;

void jitter_observe(JitterBuffer *buffer, double sent_s, double now_s) {
    buffer->transits_s[buffer->count++ % JITTER_WINDOW] = now_s - sent_s;
}

static double extreme_transit_s(const JitterBuffer *buffer, double (*choose)(double, double)) {
    double chosen_s = buffer->transits_s[0];
    for (size_t i = 1; i < buffer->count && i < JITTER_WINDOW; i++) {
        chosen_s = choose(chosen_s, buffer->transits_s[i]);
    }
    return chosen_s;
}

double jitter_delay_s(const JitterBuffer *buffer) {
    double jitter_s = extreme_transit_s(buffer, fmax) - extreme_transit_s(buffer, fmin);
    return fmin(fmax(HEADROOM * jitter_s + HANDOVER_S, buffer->settings->buffer_ms / 1e3),
                JITTER_MAX_DELAY_MS / 1e3);
}

bool jitter_place(JitterBuffer *buffer, bool down, double sent_s, double now_s, double *at_s) {
    if (buffer->anchored && sent_s < buffer->last_sent_s) {
        return false;
    }
    jitter_observe(buffer, sent_s, now_s);
    double transit_s = now_s - sent_s;
    double quickest_s = extreme_transit_s(buffer, fmin);
    double lead_s = buffer->settings->ptt_lead_ms / 1e3;
    if (down || !buffer->anchored) {
        double ptt_off_s =
            buffer->last_sent_s + buffer->offset_s + buffer->settings->ptt_tail_ms / 1e3;
        bool ptt_is_on = buffer->anchored && now_s + HANDOVER_S < ptt_off_s;
        double least_s = transit_s + HANDOVER_S + (ptt_is_on ? 0 : lead_s);
        if (!buffer->anchored || sent_s - buffer->last_sent_s >= PAUSE_S ||
            buffer->offset_s < least_s) {
            buffer->offset_s = fmax(least_s, quickest_s + jitter_delay_s(buffer) + lead_s);
        }
    } else {
        // A late key-up has lengthened its mark already, so it waits no further.
        buffer->offset_s = fmax(buffer->offset_s, transit_s);
    }
    buffer->anchored = true;
    buffer->last_sent_s = sent_s;
    *at_s = sent_s + buffer->offset_s;
    return transit_s - quickest_s <= buffer->settings->timeout_s &&
           *at_s - now_s <= MAX_EARLINESS_S;
}
