// Reads HTTP requests, and routes them.
#pragma once

#include "server/network/session.h"

enum {
    HTTP_TEXT_BYTES = 512 // of a header or a parameter that is read
};

typedef struct {
    char name[HTTP_TEXT_BYTES];
    const char *value; // within `name`'s bytes
} Parameter;

// 0 to go on, -1 to close the connection.
int http_answer(Site *site, Session *session, struct lws *connection, const char *path);

// Checks Host and Origin.
bool http_allows(const Site *site, struct lws *connection, Problem *problem);
Peer http_peer(struct lws *connection);

// The path without the site's base path, which a proxy may or may not have removed.
const char *http_route(const Site *site, const char *path);

// Decodes the URL's next parameter. Start `*cursor` at 0. False past the last.
bool http_parameter(struct lws *connection, int *cursor, Parameter *parameter);
