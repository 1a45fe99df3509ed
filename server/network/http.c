#include "server/network/http.h"

#include <string.h>

#include "common/memory.h"
#include "server/network/web_files.h"

enum {
    MAX_HEAD_BYTES = 1024,
    WRITE_BYTES = 4096,
};

static const char PLAIN_TEXT[] = "text/plain; charset=utf-8";

static const struct {
    const char *name;
    const char *value;
} FIXED_HEADERS[] = {
    {"content-security-policy:",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
     "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
     "require-trusted-types-for 'script'"},
    {"x-content-type-options:", "nosniff"},
    {"referrer-policy:", "no-referrer"},
    {"cache-control:", "no-cache"},
    {"allow:", "GET, HEAD"},
};

static const struct {
    const char *extension;
    const char *type;
} CONTENT_TYPES[] = {
    {".html", "text/html; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".svg", "image/svg+xml"},
};

static const char *content_type(const char *path) {
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(CONTENT_TYPES); i++) {
        if (strcmp(extension, CONTENT_TYPES[i].extension) == 0) {
            return CONTENT_TYPES[i].type;
        }
    }
    return "application/octet-stream";
}

static const WebFile *find_file(const char *path) {
    path = strcmp(path, "/") == 0 ? "/index.html" : path;
    for (const WebFile *file = WEB_FILES; file->path; file++) {
        if (strcmp(path, file->path) == 0) {
            return file;
        }
    }
    return NULL;
}

static bool write_head(struct lws *connection, unsigned status, const char *type, size_t length) {
    uint8_t buffer[LWS_PRE + MAX_HEAD_BYTES];
    uint8_t *start = buffer + LWS_PRE;
    uint8_t *next = start;
    uint8_t *end = buffer + sizeof buffer;
    int failed = lws_add_http_common_headers(connection, status, type, length, &next, end);
    for (size_t i = 0; i < COUNT_OF(FIXED_HEADERS); i++) {
        failed |= lws_add_http_header_by_name(connection, (const uint8_t *)FIXED_HEADERS[i].name,
                                              (const uint8_t *)FIXED_HEADERS[i].value,
                                              (int)strlen(FIXED_HEADERS[i].value), &next, end);
    }
    return !failed && lws_finalize_write_http_header(connection, start, &next, end) == 0;
}

// At most WRITE_BYTES.
static bool write_body(struct lws *connection, const char *bytes, size_t length, bool last) {
    uint8_t buffer[LWS_PRE + WRITE_BYTES];
    memcpy(buffer + LWS_PRE, bytes, length);
    return lws_write(connection, buffer + LWS_PRE, length,
                     last ? LWS_WRITE_HTTP_FINAL : LWS_WRITE_HTTP) >= 0;
}

static bool is_method(struct lws *connection, enum lws_token_indexes method) {
    return lws_hdr_total_length(connection, method) > 0;
}

// Takes over the caller's reference to the body.
static int respond(Session *session, struct lws *connection, unsigned status, const char *type,
                   Message *body) {
    http_release(session);
    session->body = body;
    session->body_sent_bytes = is_method(connection, WSI_TOKEN_HEAD_URI) ? body->length : 0;
    if (!write_head(connection, status, type, body->length)) {
        return -1;
    }
    (void)lws_callback_on_writable(connection);
    return 0;
}

static int respond_text(Session *session, struct lws *connection, unsigned status,
                        const char *text) {
    return respond(session, connection, status, PLAIN_TEXT, message_create(text, strlen(text)));
}

int http_answer(const Site *site, Session *session, struct lws *connection, const char *path) {
    if (!is_method(connection, WSI_TOKEN_GET_URI) && !is_method(connection, WSI_TOKEN_HEAD_URI)) {
        // Closing spares reading the request's body.
        (void)http_refuse(connection, HTTP_STATUS_METHOD_NOT_ALLOWED, "Use GET or HEAD.\n");
        return -1;
    }
    if (strcmp(path, "/api/spots") == 0) {
        return respond(session, connection, HTTP_STATUS_OK, "application/json",
                       hub_spots_json(site->hub));
    }
    if (strcmp(path, "/ws") == 0) {
        return respond_text(session, connection, HTTP_STATUS_BAD_REQUEST,
                            "Connect to /ws with a WebSocket client.\n");
    }
    const WebFile *file = find_file(path);
    if (!file) {
        return respond_text(session, connection, HTTP_STATUS_NOT_FOUND,
                            "Not found. The page is at /, and spots are at /api/spots.\n");
    }
    return respond(session, connection, HTTP_STATUS_OK, content_type(file->path),
                   message_create((const char *)file->bytes, file->size));
}

int http_write(Session *session, struct lws *connection) {
    if (!session || !session->body) {
        return 0;
    }
    size_t left = session->body->length - session->body_sent_bytes;
    bool last = left <= WRITE_BYTES;
    size_t length = last ? left : WRITE_BYTES;
    if (length > 0 &&
        !write_body(connection, session->body->text + session->body_sent_bytes, length, last)) {
        return -1;
    }
    session->body_sent_bytes += length;
    if (!last) {
        (void)lws_callback_on_writable(connection);
        return 0;
    }
    http_release(session);
    return lws_http_transaction_completed(connection) ? -1 : 0;
}

void http_release(Session *session) {
    if (session) {
        message_release(session->body);
        session->body = NULL;
    }
}

bool http_refuse(struct lws *connection, unsigned status, const char *reason) {
    size_t length = strnlen(reason, WRITE_BYTES);
    return write_head(connection, status, PLAIN_TEXT, length) &&
           write_body(connection, reason, length, true);
}
