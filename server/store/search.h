// Searches of a database that database_open_reader() opened. Results are SQLite's codes.
#pragma once

#include <sqlite3.h>

#include "proto/spot_query.h"

// Appends spots to `found`, or with a step, the counts for each step and band.
int search_spots(sqlite3 *db, const SpotQuery *query, json_t *found);

// Sets a member of `found` for each other node: the last of its ids that the file holds.
int search_nodes(sqlite3 *db, json_t *found);
