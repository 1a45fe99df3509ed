// A search of the spot history, as the parameters of a URL give it.
#pragma once

#include "common/problem.h"
#include "proto/event_json.h"

enum {
    QUERY_MAX_SPOTS = 1000, // in one page
    QUERY_MAX_STEPS = 2000, // in one plot of activity
    QUERY_LIST_BYTES = 128,
};

typedef enum {
    QUERY_SIMULATED_TOO,
    QUERY_REAL_ONLY,
    QUERY_SIMULATED_ONLY,
} QuerySimulated;

// Zero and empty fields select everything. Lists are written as ",40m,20m,".
typedef struct {
    char call[EVENT_CALL_BYTES]; // may hold the wildcards * and ?
    char bands[QUERY_LIST_BYTES];
    char kinds[QUERY_LIST_BYTES];
    char continents[QUERY_LIST_BYTES];
    char node[NODE_NAME_BYTES]; // one that heard it
    bool has_min_snr;
    double min_snr_db;
    QuerySimulated simulated;
    int64_t since_ms;  // included
    int64_t until_ms;  // not included
    uint64_t after_id; // not included, like the next
    uint64_t before_id;
    bool oldest_first;
    int limit;  // 0: QUERY_MAX_SPOTS
    int step_s; // if not 0, count spots in steps of this length rather than list them
} SpotQuery;

// Takes one parameter. An empty value, as a blank form field gives, changes nothing.
bool spot_query_set(SpotQuery *query, const char *name, const char *value, Problem *problem);

// False unless the whole text is a number from 0 to `most`.
bool whole_number_parse(const char *text, uint64_t most, uint64_t *number);
