#include "server/store/database.h"

#include <stdbool.h>
#include <stdio.h>

#define APPLICATION_ID 1112691027 // "BRMS"
#define SCHEMA_VERSION 1
#define TEXT_OF(number) SPELL(number)
#define SPELL(number) #number

// `json` is the spot as clients get it, so new fields need no new version. The rest is for
// searches.
#define SPOT_COLUMNS                                                                               \
    "(id INTEGER PRIMARY KEY, utc_ms INTEGER NOT NULL, call TEXT NOT NULL, kind TEXT NOT NULL,"    \
    " freq_hz REAL NOT NULL, band TEXT, continent TEXT, snr_db REAL NOT NULL,"                     \
    " simulated INTEGER NOT NULL, json TEXT NOT NULL)"

enum {
    BUSY_TIMEOUT_MS = 200 // short, because searches wait behind it
};

// clang-format off
static const char CREATE_SCHEMA[] =
    "BEGIN IMMEDIATE;"
    "CREATE TABLE IF NOT EXISTS spots " SPOT_COLUMNS ";"
    "CREATE INDEX IF NOT EXISTS spots_by_time ON spots (utc_ms);"
    "CREATE INDEX IF NOT EXISTS spots_by_call ON spots (call);"
    "CREATE TABLE IF NOT EXISTS nodes (name TEXT PRIMARY KEY, last_id INTEGER NOT NULL);"
    "PRAGMA application_id = " TEXT_OF(APPLICATION_ID) ";"
    "PRAGMA user_version = " TEXT_OF(SCHEMA_VERSION) ";"
    "COMMIT;";
// clang-format on

// NORMAL survives a crash of the program; a power cut may lose the last spots, but never the file.
static const char WRITER_SETTINGS[] = "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
                                      "PRAGMA journal_size_limit = 8388608;";

static const char READER_TABLES[] =
    "PRAGMA temp_store = MEMORY; CREATE TEMP TABLE unsaved " SPOT_COLUMNS ";"
    "CREATE TEMP VIEW history AS SELECT * FROM unsaved"
    " UNION ALL SELECT * FROM spots WHERE id NOT IN (SELECT id FROM unsaved);";

static int run(sqlite3 *db, const char *sql) {
    return sqlite3_exec(db, sql, NULL, NULL, NULL);
}

static int read_number(sqlite3 *db, const char *sql, int64_t *number) {
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
    if (code == SQLITE_OK && sqlite3_step(statement) == SQLITE_ROW) {
        *number = sqlite3_column_int64(statement, 0);
    }
    return code ? code : sqlite3_finalize(statement);
}

static int open_file(const char *path, int flags, sqlite3 **db) {
    int code = sqlite3_open_v2(path, db, SQLITE_OPEN_READWRITE | flags, NULL);
    return code ? code : sqlite3_busy_timeout(*db, BUSY_TIMEOUT_MS);
}

static int close_if_failed(int code, sqlite3 **db) {
    if (code) {
        (void)sqlite3_close(*db);
        *db = NULL;
    }
    return code;
}

int database_open_writer(const char *path, sqlite3 **db) {
    int64_t application = 0;
    int64_t version = 0;
    int64_t tables = 0;
    int code = open_file(path, SQLITE_OPEN_CREATE, db);
    code = code ? code : read_number(*db, "PRAGMA application_id", &application);
    code = code ? code : read_number(*db, "PRAGMA user_version", &version);
    code = code ? code : read_number(*db, "SELECT count(*) FROM sqlite_master", &tables);
    if (!code && tables > 0 && application != APPLICATION_ID) {
        code = DATABASE_FOREIGN;
    } else if (!code && version > SCHEMA_VERSION) {
        code = DATABASE_NEWER;
    }
    code = code ? code : run(*db, WRITER_SETTINGS);
    code = code || tables > 0 ? code : run(*db, CREATE_SCHEMA);
    return close_if_failed(code, db);
}

int database_open_reader(const char *path, sqlite3 **db) {
    int code = open_file(path ? path : ":memory:", 0, db);
    code = code || path ? code : run(*db, CREATE_SCHEMA);
    return close_if_failed(code ? code : run(*db, READER_TABLES), db);
}

static int put_row(sqlite3_stmt *spot, sqlite3_stmt *node, const SpotRow *row) {
    (void)sqlite3_bind_int64(spot, 1, (int64_t)row->id);
    (void)sqlite3_bind_int64(spot, 2, row->utc_ms);
    (void)sqlite3_bind_text(spot, 3, row->json, -1, SQLITE_STATIC);
    (void)sqlite3_step(spot);
    int code = sqlite3_reset(spot);
    if (code || !node || !row->node[0]) {
        return code;
    }
    (void)sqlite3_bind_text(node, 1, row->node, -1, SQLITE_STATIC);
    (void)sqlite3_bind_int64(node, 2, (int64_t)row->node_id);
    (void)sqlite3_step(node);
    return sqlite3_reset(node);
}

int database_put(sqlite3 *db, const char *table, SpotRow *const *rows, size_t count) {
    char sql[512];
    (void)snprintf(
        sql, sizeof sql,
        "REPLACE INTO %s (id, utc_ms, json, call, kind, freq_hz, band, continent, snr_db,"
        " simulated) VALUES (?1, ?2, ?3, json_extract(?3, '$.call'),"
        " json_extract(?3, '$.kind'), json_extract(?3, '$.freq_hz'),"
        " json_extract(?3, '$.band'), json_extract(?3, '$.continent'),"
        " json_extract(?3, '$.snr_db'), ifnull(json_extract(?3, '$.simulated'), 0))",
        table);
    sqlite3_stmt *spot = NULL;
    sqlite3_stmt *node = NULL;
    int code = run(db, "BEGIN");
    code = code ? code : sqlite3_prepare_v2(db, sql, -1, &spot, NULL);
    if (!code && sqlite3_stricmp(table, "spots") == 0) {
        code = sqlite3_prepare_v2(db, "REPLACE INTO nodes (name, last_id) VALUES (?1, ?2)", -1,
                                  &node, NULL);
    }
    for (size_t i = 0; i < count && !code; i++) {
        code = put_row(spot, node, rows[i]);
    }
    (void)sqlite3_finalize(spot);
    (void)sqlite3_finalize(node);
    code = code ? code : run(db, "COMMIT");
    if (code) {
        (void)run(db, "ROLLBACK");
    }
    return code;
}

uint64_t database_forgotten_id(sqlite3 *db) {
    int64_t id = 0;
    // A file that has forgotten nothing lacks the table.
    (void)read_number(db, "SELECT last_id FROM forgotten", &id);
    return (uint64_t)id;
}

int database_note_forgotten(sqlite3 *db, uint64_t id) {
    if (id <= database_forgotten_id(db)) {
        return SQLITE_OK;
    }
    char sql[256];
    (void)snprintf(sql, sizeof sql,
                   "CREATE TABLE IF NOT EXISTS forgotten (last_id INTEGER NOT NULL);"
                   "REPLACE INTO forgotten (rowid, last_id) VALUES (1, %lld)",
                   (long long)id);
    return run(db, sql);
}

static int delete_spots(sqlite3 *db, int64_t before_ms, int64_t most, int64_t *count) {
    char due[128];
    (void)snprintf(due, sizeof due,
                   "SELECT id FROM spots WHERE utc_ms < %lld ORDER BY utc_ms, id LIMIT %lld",
                   (long long)before_ms, (long long)most);
    char sql[256];
    (void)snprintf(sql, sizeof sql, "SELECT max(id) FROM (%s)", due);
    int64_t last_id = 0;
    int code = read_number(db, sql, &last_id);
    // Noted first, so that a crash in between hides no gap.
    code = code ? code : database_note_forgotten(db, (uint64_t)last_id);
    (void)snprintf(sql, sizeof sql, "DELETE FROM spots WHERE id IN (%s)", due);
    code = code ? code : run(db, sql);
    *count -= code ? 0 : sqlite3_changes(db);
    return code;
}

int database_prune(sqlite3 *db, int64_t oldest_ms, int max_spots, int most, int64_t *count) {
    int code = *count >= 0 ? SQLITE_OK : read_number(db, "SELECT count(*) FROM spots", count);
    code = code ? code : delete_spots(db, oldest_ms, most, count);
    int64_t excess = *count - max_spots;
    return code || excess <= 0 ? code
                               : delete_spots(db, INT64_MAX, excess < most ? excess : most, count);
}
