// HTTP requests: the page's files and the API.
#pragma once

#include "server/network/session.h"

// These two return as a libwebsockets callback does: 0 to go on, -1 to close the connection.
int http_answer(const Site *site, Session *session, struct lws *connection, const char *path);
int http_write(Session *session, struct lws *connection);

// Drops the response under way. The session may be NULL.
void http_release(Session *session);

// Writes a whole short response at once, for a connection that has no session. False on failure.
bool http_refuse(struct lws *connection, unsigned status, const char *reason);
