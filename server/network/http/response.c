#include "server/network/http/response.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/json_text.h"

#define JSON_TYPE "application/json"

enum {
    MAX_HEAD_BYTES = 2048,
    WRITE_BYTES = 16384,
    CHUNK_FRAME_BYTES = 32,
};

static const char FIXED_HEADERS[] =
    "content-security-policy: default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'; require-trusted-types-for 'script'\r\n"
    "cross-origin-resource-policy: same-origin\r\n"
    "x-content-type-options: nosniff\r\n"
    "referrer-policy: no-referrer\r\n"
    "cache-control: no-cache\r\n"
    "allow: GET, HEAD\r\n";

static bool write_bytes(struct lws *connection, const char *bytes, size_t length) {
    uint8_t buffer[LWS_PRE + WRITE_BYTES];
    memcpy(buffer + LWS_PRE, bytes, length);
    return length == 0 || lws_write(connection, buffer + LWS_PRE, length, LWS_WRITE_HTTP) >= 0;
}

static const char *reason_of(unsigned status) {
    return status == HTTP_STATUS_OK ? "OK" : status == HTTP_STATUS_FOUND ? "Found" : "Error";
}

// A NULL body is sent in chunks.
static bool write_head(struct lws *connection, unsigned status, const char *type,
                       const char *headers, const Message *body) {
    char framing[64] = "transfer-encoding: chunked";
    if (body) {
        (void)snprintf(framing, sizeof framing, "content-length: %zu", body->length);
    }
    char head[MAX_HEAD_BYTES];
    int length =
        snprintf(head, sizeof head, "HTTP/1.1 %u %s\r\ncontent-type: %s\r\n%s\r\n%s%s\r\n", status,
                 reason_of(status), type, framing, FIXED_HEADERS, headers ? headers : "");
    return length < MAX_HEAD_BYTES && write_bytes(connection, head, (size_t)length);
}

static void queue_body(Session *session, Message *body, void (*next)(void *session)) {
    message_release(session->body);
    session->body = body;
    session->body_sent_bytes = session->head_only ? body->length : 0;
    session->next_piece = session->head_only ? NULL : next;
    (void)lws_callback_on_writable(session->connection);
}

void response_abort(Session *session) {
    lws_set_timeout(session->connection, PENDING_TIMEOUT_HTTP_CONTENT, LWS_TO_KILL_ASYNC);
}

void response_send(Session *session, unsigned status, const char *type, const char *headers,
                   Message *body) {
    lws_set_timeout(session->connection, PENDING_TIMEOUT_HTTP_CONTENT, RESPONSE_PATIENCE_S);
    if (write_head(session->connection, status, type, headers, body)) {
        queue_body(session, body, NULL);
    } else {
        message_release(body);
        response_abort(session);
    }
}

void response_json(Session *session, unsigned status, json_t *body) {
    response_send(session, status, JSON_TYPE, NULL, message_from_json(body));
}

static json_t *error_json(const char *reason) {
    return json_pack("{so}", "error", json_text(reason));
}

void response_error(Session *session, unsigned status, const char *reason) {
    response_json(session, status, error_json(reason));
}

void response_start(Session *session, const char *type, const char *headers) {
    session->chunked = true;
    if (!write_head(session->connection, HTTP_STATUS_OK, type, headers, NULL)) {
        response_abort(session);
    }
}

void response_piece(Session *session, const char *bytes, size_t length,
                    void (*next)(void *session)) {
    char *chunk = allocate(length + CHUNK_FRAME_BYTES, 1);
    char *end = chunk;
    if (length > 0) {
        end += snprintf(chunk, CHUNK_FRAME_BYTES, "%zx\r\n", length);
        end = stpcpy(mempcpy(end, bytes, length), "\r\n");
    }
    end = stpcpy(end, next ? "" : "0\r\n\r\n");
    queue_body(session, message_create(chunk, (size_t)(end - chunk)), next);
    free(chunk);
}

int response_write(Session *session) {
    if (!session || !session->body) {
        return 0;
    }
    struct lws *connection = session->connection;
    size_t left = session->body->length - session->body_sent_bytes;
    size_t length = left < WRITE_BYTES ? left : WRITE_BYTES;
    if (!write_bytes(connection, session->body->text + session->body_sent_bytes, length)) {
        return -1;
    }
    session->body_sent_bytes += length;
    lws_set_timeout(connection, PENDING_TIMEOUT_HTTP_CONTENT, RESPONSE_PATIENCE_S);
    if (length < left || (length > 0 && lws_partial_buffered(connection))) {
        (void)lws_callback_on_writable(connection);
        return 0;
    }
    message_release(session->body);
    session->body = NULL;
    if (session->next_piece) {
        session->next_piece(session);
        return 0;
    }
    return lws_http_transaction_completed(connection) ? -1 : 0;
}

void response_release(Session *session) {
    if (session) {
        search_cancel(session->search);
        message_release(session->body);
        session->search = NULL;
        session->body = NULL;
        session->chunked = false;
    }
}

bool response_refuse(struct lws *connection, unsigned status, const char *reason) {
    Message *body = message_from_json(error_json(reason));
    bool written = write_head(connection, status, JSON_TYPE, "connection: close\r\n", body) &&
                   write_bytes(connection, body->text, body->length);
    message_release(body);
    return written;
}
