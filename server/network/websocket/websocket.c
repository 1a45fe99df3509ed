#include "server/network/websocket/websocket.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/event_parse.h"
#include "server/network/http/http.h"
#include "server/network/http/response.h"
#include "server/network/rate_limit.h"
#include "server/network/websocket/requests.h"

enum {
    BATCH_BYTES = 65536,
    MAX_FRAME_HEAD_BYTES = 10,
    FINAL_TEXT_FRAME = 0x81,
    LENGTH_IN_2_BYTES = 126,
    LENGTH_IN_8_BYTES = 127,
};

// What the URL asks for.
typedef struct {
    unsigned topics;
    bool resumes;
    uint64_t after_id;
} Opening;

static bool read_opening(struct lws *connection, Opening *opening, Problem *problem) {
    *opening = (Opening){.topics = TOPIC_SPOTS | TOPIC_HEARD};
    Parameter each;
    bool valid = true;
    for (int cursor = 0; valid && http_parameter(connection, &cursor, &each);) {
        if (strcmp(each.name, "topics") == 0) {
            valid = requests_parse_topics(each.value, &opening->topics, problem);
        } else if (strcmp(each.name, "after") == 0) {
            opening->resumes = true;
            valid = whole_number_parse(each.value, MAX_SPOT_ID, &opening->after_id) ||
                    problem_set(problem, "after takes a spot's id, not '%.60s'", each.value);
        } else {
            valid = problem_set(problem, "there is no parameter '%.60s'; choose from topics, after",
                                each.name);
        }
    }
    return valid;
}

static int refuse(struct lws *connection, unsigned status, const char *reason) {
    return response_refuse(connection, status, reason) ? 1 : -1;
}

int websocket_admit(const Site *site, struct lws *connection) {
    char path[HTTP_TEXT_BYTES] = "";
    Problem problem;
    if (!http_allows(site, connection, &problem)) {
        return refuse(connection, HTTP_STATUS_FORBIDDEN, problem.text);
    }
    if (lws_hdr_copy(connection, path, sizeof path, WSI_TOKEN_GET_URI) < 0 ||
        strcmp(http_route(site, path), "/ws") != 0) {
        return refuse(connection, HTTP_STATUS_NOT_FOUND, "the WebSocket is at /ws");
    }
    if (!read_opening(connection, &(Opening){0}, &problem)) {
        return refuse(connection, HTTP_STATUS_BAD_REQUEST, problem.text);
    }
    if (site->hub->counts.websocket_clients >= (uint64_t)site->settings.max_websockets) {
        site->hub->counts.refused_clients++;
        return refuse(connection, HTTP_STATUS_SERVICE_UNAVAILABLE,
                      "too many WebSocket clients; try again later");
    }
    return 0;
}

static void wake(Client *client) {
    if (client->dropped) {
        // It is not reading, so a close frame would not reach it either.
        lws_set_timeout(client->connection, PENDING_TIMEOUT_LAGGING, LWS_TO_KILL_ASYNC);
    } else {
        (void)lws_callback_on_writable(client->connection);
    }
}

void websocket_open(Site *site, Session *session, struct lws *connection) {
    Opening opening;
    (void)read_opening(connection, &opening, &(Problem){0});
    session->site = site;
    session->connection = connection;
    session->client =
        client_create(site->hub, opening.resumes ? &opening.after_id : NULL, wake, connection);
    session->client->extensions = site->extensions;
    session->client->peer = http_peer(connection);
    requests_subscribe(session->client, opening.topics);
}

void websocket_close(Session *session) {
    if (session && session->client) {
        client_destroy(session->client);
        session->client = NULL;
    }
}

static int hang_up(Session *session, enum lws_close_status status, const char *reason) {
    session->site->hub->counts.refused_clients++;
    // The closing handshake may take seconds, and the key must not wait for it.
    websocket_close(session);
    lws_close_reason(session->connection, status, (unsigned char *)reason, strlen(reason));
    return -1;
}

int websocket_receive(Session *session, const char *bytes, size_t length) {
    if (!session->client) {
        return 0;
    }
    if (length > WEBSOCKET_MAX_REQUEST_BYTES - session->request_bytes) {
        return hang_up(session, LWS_CLOSE_STATUS_MESSAGE_TOO_LARGE,
                       "a request may have at most 4096 bytes");
    }
    if (length > 0) {
        memcpy(session->request + session->request_bytes, bytes, length);
        session->request_bytes += length;
    }
    if (!lws_is_final_fragment(session->connection)) {
        return 0;
    }
    int per_second =
        session->client->keying ? WEBSOCKET_KEYING_REQUESTS_PER_S : WEBSOCKET_REQUESTS_PER_S;
    if (!rate_limit_allows(&session->requests_due_ms, uv_now(session->site->hub->loop), per_second,
                           WEBSOCKET_REQUEST_BURST)) {
        return hang_up(session, LWS_CLOSE_STATUS_POLICY_VIOLATION,
                       "send at most 50 requests a second, or 250 while keying");
    }
    requests_execute(session->client, session->request, session->request_bytes);
    session->request_bytes = 0;
    return 0;
}

static uint8_t *put_frame(uint8_t *out, const Message *message) {
    uint64_t length = message->length;
    int length_bytes = length < LENGTH_IN_2_BYTES ? 0 : length <= UINT16_MAX ? 2 : 8;
    *out++ = FINAL_TEXT_FRAME;
    *out++ = length_bytes == 0 ? length : length_bytes == 2 ? LENGTH_IN_2_BYTES : LENGTH_IN_8_BYTES;
    while (length_bytes-- > 0) {
        *out++ = (uint8_t)(length >> 8 * length_bytes);
    }
    return mempcpy(out, message->text, message->length);
}

// libwebsockets would spend a system call and a turn of the loop on each message, and a full band
// gives thousands a second. So whole frames are put together here, and written as plain bytes.
int websocket_write(Session *session) {
    Client *client = session->client;
    const Message *message = client ? client_peek(client) : NULL;
    if (!message) {
        return 0;
    }
    size_t room = message->length > BATCH_BYTES ? message->length : BATCH_BYTES;
    uint8_t *buffer = reallocate(NULL, LWS_PRE + MAX_FRAME_HEAD_BYTES + room, 1);
    uint8_t *start = buffer + LWS_PRE;
    uint8_t *end = start;
    do {
        end = put_frame(end, message);
        client_advance(client);
        message = client_peek(client);
    } while (message && (size_t)(end - start) + message->length <= room);
    int written = lws_write(session->connection, start, (size_t)(end - start), LWS_WRITE_HTTP);
    free(buffer);
    if (message) {
        (void)lws_callback_on_writable(session->connection);
    }
    return written < 0 ? -1 : 0;
}
