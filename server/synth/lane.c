#include "server/synth/lane.h"

static const double CLICKING_RISE_S = 0.003; // faster edges are heard beyond a narrow lane

IntruderKind lane_intruder_kind(const Slot *slot) {
    return slot->number % INTRUDER_KINDS;
}

void lane_start(Lane *lane, const Plan *plan, const Slot *slot) {
    lane->traffic = traffic_start(plan, slot);
    lane->intruder = intruder_start(lane_intruder_kind(slot), &slot->owner);
}

bool lane_is_wide(const Lane *lane) {
    const Slot *slot = lane->traffic.slot;
    return slot->activity == ACTIVITY_NOT_MORSE || slot->owner.transmitter.rise_s < CLICKING_RISE_S;
}

static bool start_round(Lane *lane) {
    if (!traffic_next_round(&lane->traffic)) {
        return false;
    }
    for (size_t i = 0; i < lane->traffic.over_count; i++) {
        const PlannedOver *over = &lane->traffic.overs[i];
        OverProgress *sending = &lane->sendings[i];
        *sending =
            (OverProgress){.keying = traffic_keying(&lane->traffic, over),
                           .fading = fading_start(over->station.fading_hz, over->station.seed)};
        if (!keyed_text_next(&sending->keying, &sending->mark)) {
            sending->mark = (KeyedMark){.down_s = over->start_s, .up_s = over->end_s};
        }
    }
    return true;
}

// True if the round ends within the stretch.
static bool add_round(Lane *lane, const LaneStretch *stretch) {
    bool all_done = true;
    for (size_t i = 0; i < lane->traffic.over_count; i++) {
        const Station *station = &lane->traffic.overs[i].station;
        OverProgress *sending = &lane->sendings[i];
        while (!sending->done &&
               station_add_mark(station, &sending->fading, &sending->mark, stretch)) {
            sending->done = !keyed_text_next(&sending->keying, &sending->mark);
        }
        all_done &= sending->done;
    }
    return all_done;
}

void lane_add(Lane *lane, const LaneStretch *stretch) {
    if (lane->traffic.slot->activity == ACTIVITY_NOT_MORSE) {
        intruder_add(&lane->intruder, stretch);
        return;
    }
    while (add_round(lane, stretch) && start_round(lane)) {
    }
}
