// Writes HTTP responses, a piece at a time as the client takes them.
#pragma once

#include "server/network/session.h"

#define PLAIN_TEXT "text/plain; charset=utf-8"

enum {
    RESPONSE_PATIENCE_S = 30 // for a search, or for a client to take the next piece
};

// `headers` is NULL, or whole lines. These take over the reference to the body.
void response_send(Session *session, unsigned status, const char *type, const char *headers,
                   Message *body);
void response_json(Session *session, unsigned status, json_t *body);

// {"error": reason}
void response_error(Session *session, unsigned status, const char *reason);

// A body of unknown length: start it, then give pieces. `next` is called once a piece has been
// sent, and is NULL for the last.
void response_start(Session *session, const char *type, const char *headers);
void response_piece(Session *session, const char *bytes, size_t length,
                    void (*next)(void *session));

// Closes the connection, so that the client can tell that the body is not whole.
void response_abort(Session *session);

// 0 to go on, -1 to close the connection.
int response_write(Session *session);

// NULL is allowed.
void response_release(Session *session);

// An error written at once, for a connection that has no session. False if it could not be.
bool response_refuse(struct lws *connection, unsigned status, const char *reason);
