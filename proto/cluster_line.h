// Spots as DX-cluster lines in CW Skimmer's columns, without their line ends.
#pragma once

#include "proto/event_json.h"

enum {
    CLUSTER_LINE_BYTES = 160
};

#define CLUSTER_NO_CALL "NOCALL"

// DX de ZZ0ZZZ-#:  14015.3  9A3B           19 dB  25 WPM  CQ            1534Z
void cluster_spot_line(const Event *spot, const EventStamp *stamp, char line[CLUSTER_LINE_BYTES]);

// A row of SH/DX.
void cluster_list_line(const Event *spot, const EventStamp *stamp, char line[CLUSTER_LINE_BYTES]);

// For a simulated spot, or one with no known centre: words that no logger reads as a spot.
void cluster_remark_line(const Event *spot, const EventStamp *stamp, char line[CLUSTER_LINE_BYTES]);

void cluster_prompt_line(const char *login, int64_t utc_ms, char line[CLUSTER_LINE_BYTES]);
