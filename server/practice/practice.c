#include "server/practice/practice.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/json_text.h"
#include "server/practice/air.h"
#include "server/practice/lesson.h"

static const double MAX_CLOCK_MS = 1e15;

typedef struct {
    size_t count;
    KeyState states[PRACTICE_MAX_WAITING_EDGES];
} Batch;

// Turns the client's clock into the lesson's.
typedef struct {
    bool started;
    double edge_ms;   // the client's last edge
    double latest_ms; // the latest time that it has named
    KeyState key;     // at that time
} Timeline;

typedef struct {
    Client *client; // NULL: the session is free
    uint64_t started_ms;
    uint64_t used_ms;
    Timeline timeline;
    Batch waiting;
    bool stale; // the lesson is that of an earlier start
    bool working;
    uv_work_t work;

    // The pool's, while it works.
    const Alphabet *alphabet;
    Lesson *lesson;
    Batch batch;
    LessonReport report;
} Session;

struct Practice {
    uv_loop_t *loop;
    Extension extension;
    Session sessions[PRACTICE_MAX_SESSIONS];
};

static void decode(uv_work_t *work) {
    Session *session = work->data;
    if (!session->lesson) {
        session->lesson = lesson_create(session->alphabet);
    }
    for (size_t i = 0; i < session->batch.count; i++) {
        lesson_execute(session->lesson, session->batch.states[i]);
    }
    lesson_take_report(session->lesson, &session->report);
}

static json_t *seen_length(double dits) {
    return dits > 0 ? json_real(json_round(dits, 100)) : NULL;
}

static void send_report(Client *client, const LessonReport *report) {
    if (report->text_changed) {
        client_send(client, json_pack("{ss so so}", "type", "practice_text", "text",
                                      json_text(report->text), "draft", json_text(report->draft)));
    }
    const RhythmReport *rhythm = &report->rhythm;
    if (report->rhythm_changed) {
        client_send(client,
                    json_pack("{ss sf so* so* so* so*}", "type", "practice_fist", "wpm",
                              json_round(rhythm->wpm, 10), "dah_dits", seen_length(rhythm->dah),
                              "element_gap_dits", seen_length(rhythm->element_gap),
                              "letter_gap_dits", seen_length(rhythm->letter_gap), "word_gap_dits",
                              seen_length(rhythm->word_gap)));
    }
}

static void proceed(Session *session);

static void after_decoding(uv_work_t *work, int status) {
    (void)status; // it is never cancelled
    Session *session = work->data;
    session->working = false;
    if (!session->stale) {
        send_report(session->client, &session->report);
    }
    proceed(session);
}

static void proceed(Session *session) {
    if (session->working) {
        return;
    }
    if (session->stale && session->lesson) {
        lesson_destroy(session->lesson);
        session->lesson = NULL;
    }
    session->stale = false;
    if (session->waiting.count > 0) {
        session->batch = session->waiting;
        session->waiting.count = 0;
        session->working = true;
        session->work.data = session;
        (void)uv_queue_work(session->client->hub->loop, &session->work, decode, after_decoding);
    }
}

// With no client, it frees the session.
static void reset(Session *session, Client *client, uint64_t now_ms) {
    session->client = client;
    session->started_ms = session->used_ms = now_ms;
    session->timeline = (Timeline){0};
    session->waiting.count = 0;
    session->stale = true;
    proceed(session);
}

static Session *find(Practice *practice, const Client *client) {
    for (size_t i = 0; i < PRACTICE_MAX_SESSIONS; i++) {
        if (practice->sessions[i].client == client) {
            return &practice->sessions[i];
        }
    }
    return NULL;
}

static bool start(Practice *practice, Client *client, Problem *problem) {
    uint64_t now_ms = uv_now(practice->loop);
    Session *session = find(practice, client);
    session = session ? session : find(practice, NULL);
    for (size_t i = 0; !session && i < PRACTICE_MAX_SESSIONS; i++) {
        if (now_ms - practice->sessions[i].used_ms > PRACTICE_IDLE_S * 1000) {
            session = &practice->sessions[i];
        }
    }
    if (!session) {
        return problem_set(problem, "%d people are practising already; try again later",
                           PRACTICE_MAX_SESSIONS);
    }
    reset(session, client, now_ms);
    return true;
}

static bool read_time(const json_t *object, double *t_ms, Problem *problem) {
    *t_ms = json_get_number(object, "t_ms");
    return (json_is_number(json_object_get(object, "t_ms")) && fabs(*t_ms) < MAX_CLOCK_MS) ||
           problem_set(problem, "the request and each edge need t_ms, a number of milliseconds");
}

// A browser may report an edge just after a later reading of its clock; it then counts from there.
static KeyState advance(Timeline *timeline, double t_ms, bool down) {
    if (!timeline->started) {
        *timeline = (Timeline){.started = true, .edge_ms = -INFINITY, .latest_ms = t_ms};
    }
    if (t_ms > timeline->latest_ms) {
        timeline->key.at_s += fmin((t_ms - timeline->latest_ms) / 1e3, PRACTICE_MAX_STEP_S);
        timeline->latest_ms = t_ms;
    }
    timeline->key.down = down;
    return timeline->key;
}

static bool read_edge(const json_t *edge, Timeline *timeline, KeyState *state, Problem *problem) {
    const json_t *down = json_object_get(edge, "down");
    double t_ms = 0;
    if (!json_is_boolean(down)) {
        return problem_set(problem, "each edge needs down, which is true or false");
    }
    if (!read_time(edge, &t_ms, problem)) {
        return false;
    }
    if (timeline->started && t_ms < timeline->edge_ms) {
        return problem_set(problem, "an edge is earlier than the one before; send them in order, "
                                    "or practice_start for a new clock");
    }
    *state = advance(timeline, t_ms, json_is_true(down));
    timeline->edge_ms = t_ms;
    return true;
}

// On failure nothing changes.
static bool take_edges(Session *session, const json_t *request, uint64_t now_ms, Problem *problem) {
    const json_t *edges = json_object_get(request, "edges");
    size_t count = json_array_size(edges);
    if (!json_is_array(edges) || count > PRACTICE_MAX_REQUEST_EDGES) {
        return problem_set(problem, "edges must be a list of up to %d", PRACTICE_MAX_REQUEST_EDGES);
    }
    if (session->waiting.count + count >= PRACTICE_MAX_WAITING_EDGES) {
        return problem_set(problem, "the decoder is behind; pause for a moment");
    }
    Timeline timeline = session->timeline;
    KeyState *states = session->waiting.states + session->waiting.count;
    for (size_t i = 0; i < count; i++) {
        if (!read_edge(json_array_get(edges, i), &timeline, &states[i], problem)) {
            return false;
        }
    }
    double t_ms = 0;
    if (!read_time(request, &t_ms, problem)) {
        return false;
    }
    states[count] = advance(&timeline, t_ms, timeline.key.down);
    if (timeline.key.at_s > (now_ms - session->started_ms) / 1e3 + PRACTICE_MAX_AHEAD_S) {
        return problem_set(problem, "t_ms runs over %d s ahead of real time; give milliseconds",
                           PRACTICE_MAX_AHEAD_S);
    }
    session->timeline = timeline;
    session->waiting.count += count + 1;
    session->used_ms = now_ms;
    proceed(session);
    return true;
}

static void forget(Client *client, void *context) {
    Session *session = find(context, client);
    if (session) {
        reset(session, NULL, 0);
    }
}

static bool execute(Client *client, const json_t *request, void *context, Problem *problem) {
    Practice *practice = context;
    const char *type = json_get_text(request, "type");
    if (strcmp(type, "practice_start") == 0) {
        return start(practice, client, problem);
    }
    if (strcmp(type, "practice_stop") == 0) {
        forget(client, practice);
        return true;
    }
    if (strcmp(type, "practice_edges") != 0) {
        return problem_set(problem, "type must be practice_start, practice_edges or practice_stop");
    }
    Session *session = find(practice, client);
    return session ? take_edges(session, request, uv_now(practice->loop), problem)
                   : problem_set(problem, "no practice is open; send practice_start first");
}

Practice *practice_create(uv_loop_t *loop, const Alphabet *alphabet) {
    air_allow_threads();
    Practice *practice = allocate(1, sizeof *practice);
    practice->loop = loop;
    practice->extension = (Extension){
        .prefix = "practice_", .execute = execute, .forget = forget, .context = practice};
    for (size_t i = 0; i < PRACTICE_MAX_SESSIONS; i++) {
        practice->sessions[i].alphabet = alphabet;
    }
    return practice;
}

void practice_destroy(Practice *practice) {
    for (size_t i = 0; i < PRACTICE_MAX_SESSIONS; i++) {
        reset(&practice->sessions[i], NULL, 0);
    }
    free(practice);
}

Extension *practice_extension(Practice *practice) {
    return &practice->extension;
}
