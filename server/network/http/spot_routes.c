#include "server/network/http/spot_routes.h"

#include <stdlib.h>

#include "proto/event_parse.h"
#include "proto/spot_csv.h"
#include "proto/utc.h"
#include "server/network/http/http.h"
#include "server/network/http/response.h"

enum {
    EXPORT_PAGE_SPOTS = 500, // the loop formats this many at a turn
    DEFAULT_STEP_S = 600,
    DEFAULT_ACTIVITY_MS = 86400000,
};

static void fail(Session *session, const char *reason) {
    if (session->chunked) {
        response_abort(session);
    } else {
        response_error(session, HTTP_STATUS_SERVICE_UNAVAILABLE, reason);
    }
}

static void start_search(Session *session, SearchHandler *handler) {
    lws_set_timeout(session->connection, PENDING_TIMEOUT_HTTP_CONTENT, RESPONSE_PATIENCE_S);
    session->search = store_search(session->site->hub->store, &session->query, handler, session);
    if (!session->search) {
        fail(session, "too many searches are waiting; try again later");
    }
}

// False after it has responded with an error, like the next.
static bool end_search(Session *session, const json_t *found, const Problem *problem) {
    session->search = NULL;
    if (!found) {
        fail(session, problem->text);
    }
    return found != NULL;
}

static bool read_query(Session *session, bool takes_step) {
    session->query = hub_default_query(session->site->hub);
    Parameter each;
    Problem problem;
    bool valid = true;
    for (int cursor = 0; valid && http_parameter(session->connection, &cursor, &each);) {
        valid = spot_query_set(&session->query, each.name, each.value, &problem);
    }
    if (valid && session->query.step_s && !takes_step) {
        valid = problem_set(&problem, "step_s is only for /api/activity");
    }
    if (!valid) {
        response_error(session, HTTP_STATUS_BAD_REQUEST, problem.text);
    }
    return valid;
}

// The id at which the next page starts; 0 if this one is the last.
static uint64_t next_before(const json_t *found, int limit) {
    return json_get_id(json_array_get(found, (size_t)limit - 1), "id");
}

static void send_list(json_t *found, const Problem *problem, void *context) {
    Session *session = context;
    if (end_search(session, found, problem)) {
        uint64_t next = next_before(found, session->query.limit);
        response_json(session, HTTP_STATUS_OK,
                      json_pack("{sO so*}", "spots", found, "next_before",
                                next ? json_integer((json_int_t)next) : NULL));
    }
}

void spot_routes_list(Session *session) {
    if (read_query(session, false)) {
        session->query.limit = session->query.limit ? session->query.limit : QUERY_MAX_SPOTS;
        start_search(session, send_list);
    }
}

static void search_export_page(void *context);

static void send_export_page(json_t *found, const Problem *problem, void *context) {
    Session *session = context;
    if (!end_search(session, found, problem)) {
        return;
    }
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    if (!out) {
        fail(session, "the server is out of memory");
        return;
    }
    if (!session->chunked) {
        response_start(session, "text/csv; charset=utf-8",
                       "content-disposition: attachment; filename=\"spots.csv\"\r\n");
        spot_csv_header(out);
    }
    for (size_t i = 0; i < json_array_size(found); i++) {
        spot_csv_row(out, json_array_get(found, i));
    }
    (void)fclose(out);
    session->query.before_id = next_before(found, session->query.limit);
    session->rows_left -= session->rows_left > 0 ? session->query.limit : 0;
    bool more = session->query.before_id && session->rows_left != 0;
    response_piece(session, text, length, more ? search_export_page : NULL);
    free(text);
}

static void search_export_page(void *context) {
    Session *session = context;
    int left = session->rows_left;
    session->query.limit = left > 0 && left < EXPORT_PAGE_SPOTS ? left : EXPORT_PAGE_SPOTS;
    start_search(session, send_export_page);
}

void spot_routes_export(Session *session) {
    if (read_query(session, false)) {
        session->rows_left = session->query.limit ? session->query.limit : -1;
        search_export_page(session);
    }
}

static void send_activity(json_t *found, const Problem *problem, void *context) {
    Session *session = context;
    const SpotQuery *query = &session->query;
    if (end_search(session, found, problem)) {
        response_json(session, HTTP_STATUS_OK,
                      json_pack("{so so si sO}", "since", utc_json(query->since_ms), "until",
                                utc_json(query->until_ms), "step_s", query->step_s, "activity",
                                found));
    }
}

void spot_routes_activity(Session *session) {
    SpotQuery *query = &session->query;
    if (!read_query(session, true)) {
        return;
    }
    query->step_s = query->step_s ? query->step_s : DEFAULT_STEP_S;
    query->until_ms = query->until_ms ? query->until_ms : hub_now_ms() + 1;
    if (!query->since_ms && query->until_ms > DEFAULT_ACTIVITY_MS) {
        query->since_ms = query->until_ms - DEFAULT_ACTIVITY_MS;
    }
    if ((query->until_ms - query->since_ms) / 1000 / query->step_s > QUERY_MAX_STEPS) {
        response_error(session, HTTP_STATUS_BAD_REQUEST,
                       "that is more than 2000 steps; give a longer step_s, or a shorter time");
        return;
    }
    start_search(session, send_activity);
}
