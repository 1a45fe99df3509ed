// The latest spots in memory, with who heard each: for merging, snapshots and SH/DX.
#pragma once

#include "proto/event_json.h"

enum {
    RECENT_MAX_SPOTS = 5000,
    RECENT_MAX_HEARINGS = 32, // of one spot; a further receiver starts a new spot
};

typedef struct {
    char node[NODE_NAME_BYTES];
    char receiver[RECEIVER_NAME_BYTES];
    int64_t utc_ms;
    double freq_hz;
    float snr_db;
    float wpm;
} Hearing;

typedef struct {
    Event event; // as the first receiver gave it
    EventStamp stamp;
    int hearing_count;
    Hearing *hearings;
} SpotRecord;

typedef struct RecentSpots RecentSpots;

RecentSpots *recent_spots_create(void);
void recent_spots_destroy(RecentSpots *recent);

// Forgets the oldest when full.
SpotRecord *recent_spots_add(RecentSpots *recent, const Event *spot, const EventStamp *stamp);

// Adds one that spot_record_json() wrote, unless it is malformed.
void recent_spots_restore(RecentSpots *recent, const json_t *spot);

// If another receiver has just spotted the same station, adds this hearing to that spot and returns
// it. Otherwise NULL.
SpotRecord *recent_spots_merge(RecentSpots *recent, const Event *spot, const EventStamp *stamp);

// Age 0 is the newest. NULL past the oldest.
const SpotRecord *recent_spots_at(const RecentSpots *recent, size_t age);

json_t *spot_record_json(const SpotRecord *record);
