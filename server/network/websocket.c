#include "server/network/websocket.h"

#include <string.h>

#include "server/network/http.h"

enum {
    MAX_MESSAGE_BYTES = 4096, // above the longest event, and a hello with the longest file name
    MAX_HEADER_BYTES = 512,
};

static void copy_header(struct lws *connection, enum lws_token_indexes token,
                        char value[MAX_HEADER_BYTES]) {
    if (lws_hdr_copy(connection, value, MAX_HEADER_BYTES, token) < 0) {
        value[0] = '\0';
    }
}

// Browsers let any site open a WebSocket to any host, loopback included; other clients send no
// origin.
static bool from_another_site(struct lws *connection) {
    if (lws_hdr_total_length(connection, WSI_TOKEN_ORIGIN) == 0) {
        return false;
    }
    char origin[MAX_HEADER_BYTES];
    char host[MAX_HEADER_BYTES];
    copy_header(connection, WSI_TOKEN_ORIGIN, origin);
    copy_header(connection, WSI_TOKEN_HOST, host);
    const char *separator = strstr(origin, "://");
    return !separator || strcasecmp(separator + strlen("://"), host) != 0;
}

static int refuse(struct lws *connection, unsigned status, const char *reason) {
    return http_refuse(connection, status, reason) ? 1 : -1;
}

int websocket_admit(const Site *site, struct lws *connection) {
    char path[MAX_HEADER_BYTES];
    copy_header(connection, WSI_TOKEN_GET_URI, path);
    if (strcmp(path, "/ws") != 0) {
        return refuse(connection, HTTP_STATUS_NOT_FOUND, "The WebSocket is at /ws.\n");
    }
    if (from_another_site(connection)) {
        return refuse(connection, HTTP_STATUS_FORBIDDEN,
                      "The Origin header must match the Host header, or be left out.\n");
    }
    if (site->websocket_count >= WEBSOCKET_MAX_CLIENTS) {
        return refuse(connection, HTTP_STATUS_SERVICE_UNAVAILABLE,
                      "Too many WebSocket clients; try again later.\n");
    }
    return 0;
}

static void deliver(Subscriber *subscriber, Message *message) {
    Session *session = (Session *)subscriber;
    if (session->overflowed) {
        return;
    }
    if (!message_queue_push(session->outbox, message)) {
        // It is not reading, so a close frame would not reach it either.
        session->overflowed = true;
        lws_set_timeout(session->connection, PENDING_TIMEOUT_LAGGING, LWS_TO_KILL_ASYNC);
    } else if (message_queue_count(session->outbox) == 1) {
        (void)lws_callback_on_writable(session->connection);
    }
}

void websocket_open(Site *site, Session *session, struct lws *connection) {
    *session = (Session){
        .subscriber.deliver = deliver,
        .connection = connection,
        .outbox = message_queue_create(WEBSOCKET_MAX_QUEUED_MESSAGES),
    };
    site->websocket_count++;
    hub_subscribe(site->hub, &session->subscriber);
}

void websocket_close(Site *site, Session *session) {
    if (session && session->outbox) {
        hub_unsubscribe(&session->subscriber);
        message_queue_destroy(session->outbox);
        session->outbox = NULL;
        site->websocket_count--;
    }
}

static bool write_message(struct lws *connection, const Message *message) {
    uint8_t buffer[LWS_PRE + MAX_MESSAGE_BYTES];
    if (message->length > MAX_MESSAGE_BYTES) {
        return false;
    }
    memcpy(buffer + LWS_PRE, message->text, message->length);
    return lws_write(connection, buffer + LWS_PRE, message->length, LWS_WRITE_TEXT) >= 0;
}

int websocket_write(Session *session) {
    Message *message = message_queue_pop(session->outbox);
    if (!message) {
        return 0;
    }
    bool written = write_message(session->connection, message);
    message_release(message);
    if (message_queue_count(session->outbox) > 0) {
        (void)lws_callback_on_writable(session->connection);
    }
    return written ? 0 : -1;
}
