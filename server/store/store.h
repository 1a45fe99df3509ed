// The spot history, on a thread of its own so that the loop never waits for the disk. Call these
// from the loop's thread.
#pragma once

#include <uv.h>

#include "proto/spot_query.h"
#include "server/system/log_function.h"

enum {
    STORE_MAX_UNSAVED = 20000, // spots in memory while there is no file to take them
    STORE_MAX_SEARCHES = 1024, // waiting
    STORE_SEARCH_LIMIT_S = 10,
};

typedef struct {
    const char *path;   // NULL: memory only. It must outlive the store.
    int retention_days; // 0: for ever
    int max_spots;
    LogFunction *log;
} StoreSettings;

typedef struct {
    bool has_file;
    Problem problem; // why spots are not being saved; empty if they are
    size_t unsaved_spots;
    uint64_t lost_spots; // given up since the start
} StoreStatus;

// What earlier runs left. The caller releases `spots` and `nodes`.
typedef struct {
    json_t *spots;         // the latest, newest first
    json_t *nodes;         // for each other node's name, the last of its ids that is here
    uint64_t forgotten_id; // the highest id of a spot that is no longer here
} StorePast;

typedef struct Store Store;
typedef struct Search Search;

// Reads the file before it returns. Trouble with the file is logged, and is no failure.
Store *store_create(uv_loop_t *loop, const StoreSettings *settings, StorePast *past);

// Saves what waits. Searches get no answer. Let the loop run out before store_destroy().
void store_stop(Store *store);
void store_destroy(Store *store);

// Adds the spot, or replaces the one with its id. `report` is the stamp that another node gave it,
// or NULL.
void store_put(Store *store, const EventStamp *stamp, const char *json, size_t length,
               const EventStamp *report);

// `found` is an array that holds until this returns, or NULL with the cause in `problem`.
typedef void SearchHandler(json_t *found, const Problem *problem, void *context);

// The search sees every spot that was put before it. NULL if too many are waiting.
Search *store_search(Store *store, const SpotQuery *query, SearchHandler *handler, void *context);

// For the handler of an `oldest_first` search: true if spots after its `after_id` may be gone.
bool search_has_gap(const Search *search);

// For a search whose handler has not run yet. NULL is allowed.
void search_cancel(Search *search);

void store_status(Store *store, StoreStatus *status);
