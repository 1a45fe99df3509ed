#include "server/network/http/http.h"

#include <netdb.h>
#include <stdio.h>
#include <string.h>

#include "common/memory.h"
#include "server/network/access.h"
#include "server/network/http/api.h"
#include "server/network/http/response.h"
#include "server/network/http/web_files.h"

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

static bool has_header(struct lws *connection, enum lws_token_indexes token) {
    return lws_hdr_total_length(connection, token) > 0;
}

// One that is too long must not pass for one that is absent.
static void copy_header(struct lws *connection, enum lws_token_indexes token,
                        char value[HTTP_TEXT_BYTES]) {
    if (lws_hdr_copy(connection, value, HTTP_TEXT_BYTES, token) < 0) {
        (void)snprintf(value, HTTP_TEXT_BYTES, "(too long)");
    }
}

bool http_allows(const Site *site, struct lws *connection, Problem *problem) {
    char host[HTTP_TEXT_BYTES] = "";
    char origin[HTTP_TEXT_BYTES] = "";
    copy_header(connection, WSI_TOKEN_HOST, host);
    copy_header(connection, WSI_TOKEN_ORIGIN, origin);
    return access_allows(site->settings.hosts, host, origin, problem);
}

Peer http_peer(struct lws *connection) {
    char host[HTTP_TEXT_BYTES] = "";
    char origin[HTTP_TEXT_BYTES] = "";
    copy_header(connection, WSI_TOKEN_HOST, host);
    copy_header(connection, WSI_TOKEN_ORIGIN, origin);
    Peer peer = {.has_origin = origin[0] != '\0'};
    struct sockaddr_storage address;
    socklen_t length = sizeof address;
    if (getpeername(lws_get_socket_fd(connection), (struct sockaddr *)&address, &length) == 0) {
        (void)getnameinfo((struct sockaddr *)&address, length, peer.address, sizeof peer.address,
                          NULL, 0, NI_NUMERICHOST);
    }
    peer.confidential = access_is_confidential(lws_is_ssl(connection), peer.address, host, origin);
    return peer;
}

const char *http_route(const Site *site, const char *path) {
    size_t length = strlen(site->settings.base_path);
    bool below = strncmp(path, site->settings.base_path, length) == 0 &&
                 (path[length] == '/' || path[length] == '\0');
    return below ? path + length : path;
}

bool http_parameter(struct lws *connection, int *cursor, Parameter *parameter) {
    const enum lws_token_indexes token = WSI_TOKEN_HTTP_URI_ARGS;
    char *name = parameter->name;
    int copied = 0;
    // An empty one, as in "a=1&&b=2", is not the end. libwebsockets gives a last empty one as "/".
    while (copied == 0 || (copied == 1 && name[0] == '/')) {
        copied = lws_hdr_copy_fragment(connection, name, HTTP_TEXT_BYTES, token, (*cursor)++);
    }
    if (copied < 0) {
        if (lws_hdr_fragment_length(connection, token, *cursor - 1) == 0) {
            return false;
        }
        (void)snprintf(name, HTTP_TEXT_BYTES, "(too long)");
    }
    char *value = strchrnul(name, '=');
    parameter->value = *value ? value + 1 : value;
    *value = '\0';
    return true;
}

int http_answer(Site *site, Session *session, struct lws *connection, const char *path) {
    response_release(session);
    session->site = site;
    session->connection = connection;
    session->head_only = has_header(connection, WSI_TOKEN_HEAD_URI);
    Problem problem;
    if (!has_header(connection, WSI_TOKEN_GET_URI) && !session->head_only) {
        // Closing spares reading the request's body.
        (void)response_refuse(connection, HTTP_STATUS_METHOD_NOT_ALLOWED, "use GET or HEAD");
        return -1;
    }
    if (!http_allows(site, connection, &problem)) {
        response_error(session, HTTP_STATUS_FORBIDDEN, problem.text);
        return 0;
    }
    path = http_route(site, path);
    const WebFile *file = find_file(path);
    if (file) {
        response_send(session, HTTP_STATUS_OK, content_type(file->path), NULL,
                      message_create((const char *)file->bytes, file->size));
    } else if (!path[0]) {
        // The page's links are relative, so its URL must end in a slash.
        char location[HTTP_TEXT_BYTES];
        (void)snprintf(location, sizeof location, "location: %s/\r\n", site->settings.base_path);
        response_send(session, HTTP_STATUS_FOUND, PLAIN_TEXT, location, message_create("", 0));
    } else if (strcmp(path, "/ws") == 0) {
        response_error(session, HTTP_STATUS_BAD_REQUEST,
                       "connect to /ws with a WebSocket client; a reverse proxy must pass on the "
                       "Upgrade and Connection headers");
    } else if (!api_answer(session, path)) {
        response_error(session, HTTP_STATUS_NOT_FOUND,
                       "not found; the page is at /, and spots are at /api/spots");
    }
    return 0;
}
