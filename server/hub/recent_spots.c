#include "server/hub/recent_spots.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/event_parse.h"
#include "proto/json_text.h"
#include "proto/utc.h"

// Wide enough for receivers that are a little off, and narrower than a move that is spotted anew.
static const double MERGE_WITHIN_HZ = 400;

// A weak copy needs more calls before it is spotted; a receiver repeats a spot only after longer.
static const int64_t MERGE_WITHIN_MS = 300000;

struct RecentSpots {
    size_t added; // in all
    SpotRecord records[RECENT_MAX_SPOTS];
};

RecentSpots *recent_spots_create(void) {
    return allocate(1, sizeof(RecentSpots));
}

void recent_spots_destroy(RecentSpots *recent) {
    for (size_t i = 0; i < RECENT_MAX_SPOTS; i++) {
        free(recent->records[i].hearings);
    }
    free(recent);
}

static void add_hearing(SpotRecord *record, const Hearing *hearing) {
    record->hearings = reallocate(record->hearings, record->hearing_count + 1, sizeof *hearing);
    record->hearings[record->hearing_count++] = *hearing;
}

static void add_report(SpotRecord *record, const Event *spot, const EventStamp *stamp) {
    Hearing hearing = {.utc_ms = stamp->utc_ms,
                       .freq_hz = spot->freq_hz,
                       .snr_db = spot->snr_db,
                       .wpm = spot->wpm};
    memcpy(hearing.node, stamp->node, sizeof hearing.node);
    memcpy(hearing.receiver, stamp->receiver, sizeof hearing.receiver);
    add_hearing(record, &hearing);
}

SpotRecord *recent_spots_add(RecentSpots *recent, const Event *spot, const EventStamp *stamp) {
    SpotRecord *record = &recent->records[recent->added++ % RECENT_MAX_SPOTS];
    record->event = *spot;
    record->stamp = *stamp;
    record->hearing_count = 0;
    add_report(record, spot, stamp);
    return record;
}

void recent_spots_restore(RecentSpots *recent, const json_t *spot) {
    Event event;
    EventStamp stamp;
    if (!event_parse(spot, &event, &stamp) || event.type != EVENT_SPOT) {
        return;
    }
    SpotRecord *record = recent_spots_add(recent, &event, &stamp);
    const json_t *heard_by = json_object_get(spot, "heard_by");
    for (size_t i = 1; i < json_array_size(heard_by) && i < RECENT_MAX_HEARINGS; i++) {
        const json_t *each = json_array_get(heard_by, i);
        Hearing hearing = {.freq_hz = json_get_number(each, "freq_hz"),
                           .snr_db = (float)json_get_number(each, "snr_db"),
                           .wpm = (float)json_get_number(each, "wpm")};
        if (json_copy_text(each, "node", hearing.node, sizeof hearing.node) &&
            json_copy_text(each, "receiver", hearing.receiver, sizeof hearing.receiver) &&
            utc_parse(json_get_text(each, "utc"), &hearing.utc_ms)) {
            add_hearing(record, &hearing);
        }
    }
}

static bool was_heard_by(const SpotRecord *record, const EventStamp *stamp) {
    for (int i = 0; i < record->hearing_count; i++) {
        if (strcmp(record->hearings[i].node, stamp->node) == 0 &&
            strcmp(record->hearings[i].receiver, stamp->receiver) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_same_station(const SpotRecord *record, const Event *spot, const EventStamp *stamp) {
    // That a station only heard so far is calling CQ is news, which a CQ-only logger must get.
    return fabs(record->event.freq_hz - spot->freq_hz) <= MERGE_WITHIN_HZ &&
           llabs(record->stamp.utc_ms - stamp->utc_ms) <= MERGE_WITHIN_MS &&
           strcmp(record->event.spot.call, spot->spot.call) == 0 &&
           record->stamp.simulated == stamp->simulated && !record->stamp.relative &&
           !stamp->relative &&
           (!strcmp(record->event.spot.kind, spot->spot.kind) || !strcmp(spot->spot.kind, "de"));
}

SpotRecord *recent_spots_merge(RecentSpots *recent, const Event *spot, const EventStamp *stamp) {
    for (size_t age = 0; age < recent->added && age < RECENT_MAX_SPOTS; age++) {
        SpotRecord *record = &recent->records[(recent->added - 1 - age) % RECENT_MAX_SPOTS];
        if (is_same_station(record, spot, stamp) && !was_heard_by(record, stamp) &&
            record->hearing_count < RECENT_MAX_HEARINGS) {
            add_report(record, spot, stamp);
            return record;
        }
    }
    return NULL;
}

const SpotRecord *recent_spots_at(const RecentSpots *recent, size_t age) {
    return age < recent->added && age < RECENT_MAX_SPOTS
               ? &recent->records[(recent->added - 1 - age) % RECENT_MAX_SPOTS]
               : NULL;
}

json_t *spot_record_json(const SpotRecord *record) {
    json_t *heard_by = json_array();
    for (int i = 0; i < record->hearing_count; i++) {
        const Hearing *hearing = &record->hearings[i];
        (void)json_array_append_new(
            heard_by,
            json_pack("{so so so sf sf sf}", "node", json_text(hearing->node), "receiver",
                      json_text(hearing->receiver), "utc", utc_json(hearing->utc_ms), "freq_hz",
                      json_round(hearing->freq_hz, 10), "snr_db", json_round(hearing->snr_db, 10),
                      "wpm", json_round(hearing->wpm, 10)));
    }
    json_t *spot = event_json(&record->event, &record->stamp);
    (void)json_object_set_new(spot, "heard_by", heard_by);
    return spot;
}
