#include "server/store/search.h"

#include <string.h>

#include "proto/json_text.h"
#include "proto/utc.h"

// Only the conditions in use are written, so that SQLite can choose an index. Values are bound.
static void append_conditions(sqlite3_str *sql, const SpotQuery *query) {
    const struct {
        bool used;
        const char *text;
    } conditions[] = {
        {query->call[0], strpbrk(query->call, "*?") ? "call GLOB :call" : "call = :call"},
        {query->bands[0], "instr(:bands, ',' || band || ',')"},
        {query->kinds[0], "instr(:kinds, ',' || kind || ',')"},
        {query->continents[0], "instr(:continents, ',' || continent || ',')"},
        {query->node[0], "instr(history.json, '\"node\":\"' || :node || '\"')"},
        {query->has_min_snr, "snr_db >= :snr_db"},
        {query->simulated == QUERY_REAL_ONLY, "NOT simulated"},
        {query->simulated == QUERY_SIMULATED_ONLY, "simulated"},
        {query->since_ms != 0, "utc_ms >= :since"},
        {query->until_ms != 0, "utc_ms < :until"},
        {query->after_id != 0, "id > :after"},
        {query->before_id != 0, "id < :before"},
    };
    sqlite3_str_appendall(sql, " FROM history WHERE 1");
    for (size_t i = 0; i < sizeof conditions / sizeof *conditions; i++) {
        if (conditions[i].used) {
            sqlite3_str_appendf(sql, " AND %s", conditions[i].text);
        }
    }
}

// Binding a name that the statement lacks does nothing.
static void bind_text(sqlite3_stmt *statement, const char *name, const char *text) {
    (void)sqlite3_bind_text(statement, sqlite3_bind_parameter_index(statement, name), text, -1,
                            SQLITE_STATIC);
}

static void bind_number(sqlite3_stmt *statement, const char *name, int64_t number) {
    (void)sqlite3_bind_int64(statement, sqlite3_bind_parameter_index(statement, name), number);
}

static void bind_query(sqlite3_stmt *statement, const SpotQuery *query) {
    bind_text(statement, ":call", query->call);
    bind_text(statement, ":bands", query->bands);
    bind_text(statement, ":kinds", query->kinds);
    bind_text(statement, ":continents", query->continents);
    bind_text(statement, ":node", query->node);
    bind_number(statement, ":since", query->since_ms);
    bind_number(statement, ":until", query->until_ms);
    bind_number(statement, ":after", (int64_t)query->after_id);
    bind_number(statement, ":before", (int64_t)query->before_id);
    bind_number(statement, ":limit", query->limit ? query->limit : QUERY_MAX_SPOTS);
    bind_number(statement, ":step", (int64_t)query->step_s * 1000);
    (void)sqlite3_bind_double(statement, sqlite3_bind_parameter_index(statement, ":snr_db"),
                              query->min_snr_db);
}

static const char *text_at(sqlite3_stmt *row, int column) {
    const char *text = (const char *)sqlite3_column_text(row, column);
    return text ? text : "";
}

static json_t *read_step(sqlite3_stmt *row) {
    return json_pack("{so so* si si}", "utc", utc_json(sqlite3_column_int64(row, 0)), "band",
                     json_optional_text(text_at(row, 1)), "spots", sqlite3_column_int(row, 2),
                     "calls", sqlite3_column_int(row, 3));
}

int search_spots(sqlite3 *db, const SpotQuery *query, json_t *found) {
    sqlite3_str *builder = sqlite3_str_new(db);
    if (query->step_s) {
        sqlite3_str_appendall(
            builder, "SELECT utc_ms / :step * :step, band, count(*), count(DISTINCT call)");
        append_conditions(builder, query);
        sqlite3_str_appendall(builder, " GROUP BY 1, 2 ORDER BY 1, 2");
    } else {
        sqlite3_str_appendall(builder, "SELECT id, json");
        append_conditions(builder, query);
        sqlite3_str_appendf(builder, " ORDER BY id %s LIMIT :limit",
                            query->oldest_first ? "ASC" : "DESC");
    }
    char *sql = sqlite3_str_finish(builder);
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
    sqlite3_free(sql);
    if (code) {
        return code;
    }
    bind_query(statement, query);
    while (sqlite3_step(statement) == SQLITE_ROW) {
        (void)json_array_append_new(found, query->step_s
                                               ? read_step(statement)
                                               : json_loads(text_at(statement, 1), 0, NULL));
    }
    return sqlite3_finalize(statement);
}

int search_nodes(sqlite3 *db, json_t *found) {
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(db, "SELECT name, last_id FROM nodes", -1, &statement, NULL);
    while (!code && sqlite3_step(statement) == SQLITE_ROW) {
        (void)json_object_set_new(found, text_at(statement, 0),
                                  json_integer(sqlite3_column_int64(statement, 1)));
    }
    return code ? code : sqlite3_finalize(statement);
}
