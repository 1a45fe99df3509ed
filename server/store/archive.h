// The history's file, and the spots that wait in memory while it cannot take them. Searches see
// both. Every function may wait for the disk; use an archive from one thread at a time.
#pragma once

#include "proto/spot_query.h"
#include "server/store/database.h"
#include "server/store/store.h"

typedef struct Archive Archive;

// Never fails: see archive_status().
Archive *archive_create(const StoreSettings *settings);
void archive_destroy(Archive *archive);

// Takes over the row. It is saved by the next archive_save().
void archive_add(Archive *archive, SpotRow *row);

// Saves what waits. After a failure it tries only now and then, unless it is the `last` chance.
void archive_save(Archive *archive, bool last);

// Deletes some of the spots that are due. True if there may be more.
bool archive_prune(Archive *archive);

// `pause` runs every few milliseconds of a search. It may add and save, and ends the search by
// returning true. NULL on failure.
json_t *archive_search(Archive *archive, const SpotQuery *query, int (*pause)(void *context),
                       void *context, Problem *problem);

// The highest id of a spot that was deleted or given up; 0 if there is none.
uint64_t archive_forgotten_id(const Archive *archive);

// True if spots that came after this one may be gone.
bool archive_has_gap(Archive *archive, uint64_t after_id);

json_t *archive_nodes(Archive *archive);
void archive_status(const Archive *archive, StoreStatus *status);
