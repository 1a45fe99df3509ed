// The history's file format, and the statements that change it. Results are SQLite's codes.
#pragma once

#include <sqlite3.h>
#include <stdint.h>

#include "proto/event_json.h"

// Beside SQLite's own codes.
enum {
    DATABASE_NEWER = -1,
    DATABASE_FOREIGN = -2,
};

// A spot to save, or to replace under its id.
typedef struct {
    uint64_t id;
    int64_t utc_ms;
    char node[NODE_NAME_BYTES]; // the other node that reported it; empty for our own spots
    uint64_t node_id;           // its id there
    char json[];
} SpotRow;

// Creates the file if need be. One that is not ours, or newer, is left untouched.
int database_open_writer(const char *path, sqlite3 **db);

// Has the table `unsaved` in memory, and the view `history` over it and the file. With a NULL path
// there is no file.
int database_open_reader(const char *path, sqlite3 **db);

// Writes all the rows to the table `spots` or `unsaved`, or none of them.
int database_put(sqlite3 *db, const char *table, SpotRow *const *rows, size_t count);

// Deletes up to `most` spots: those from before `oldest_ms`, then the oldest beyond `max_spots`.
// `*count` is how many the file holds, or -1 if that is not known yet.
int database_prune(sqlite3 *db, int64_t oldest_ms, int max_spots, int most, int64_t *count);

// The highest id of a spot that was deleted, or given up before it was saved; 0 if there is none.
uint64_t database_forgotten_id(sqlite3 *db);
int database_note_forgotten(sqlite3 *db, uint64_t id);
