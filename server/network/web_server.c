#include "server/network/web_server.h"

#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/memory.h"
#include "server/network/http/http.h"
#include "server/network/http/response.h"
#include "server/network/listener.h"
#include "server/network/tls_files.h"
#include "server/network/websocket/websocket.h"

enum {
    MAX_REQUEST_HEAD_BYTES = 16384, // room for the cookies of other programs on this host
    MAX_RECEIVE_BYTES = 4096,
    // The kernel would otherwise hold megabytes of old events for a client that has stopped
    // reading.
    SOCKET_SEND_BUFFER_BYTES = 1 << 16,
};

static const char BUSY_RESPONSE[] = "HTTP/1.1 503 Service Unavailable\r\n"
                                    "content-type: text/plain\r\nconnection: close\r\n\r\n"
                                    "Too many connections; try again later.\n";

struct WebServer {
    Site site;
    void *loop; // libwebsockets takes a pointer to this
    Listener *listener;
    struct lws_context *context; // libwebsockets sets it to NULL once it is freed
    struct lws_vhost *host;
    int connection_count;
};

static int dispatch(struct lws *connection, enum lws_callback_reasons reason, void *session,
                    void *data, size_t length) {
    WebServer *server = lws_context_user(lws_get_context(connection));
    switch (reason) {
    case LWS_CALLBACK_WSI_DESTROY:
        server->connection_count -= lws_get_opaque_user_data(connection) == server;
        return 0;
    case LWS_CALLBACK_HTTP:
        return http_answer(&server->site, session, connection, data);
    case LWS_CALLBACK_HTTP_WRITEABLE:
        return response_write(session);
    case LWS_CALLBACK_CLOSED_HTTP:
    case LWS_CALLBACK_HTTP_DROP_PROTOCOL:
        response_release(session);
        return 0;
    case LWS_CALLBACK_HTTP_CONFIRM_UPGRADE:
        return websocket_admit(&server->site, connection);
    case LWS_CALLBACK_ESTABLISHED:
        websocket_open(&server->site, session, connection);
        return 0;
    case LWS_CALLBACK_RECEIVE:
        return websocket_receive(session, data, length);
    case LWS_CALLBACK_SERVER_WRITEABLE:
        return websocket_write(session);
    case LWS_CALLBACK_CLOSED:
        websocket_close(session);
        return 0;
    default:
        return 0;
    }
}

static const struct lws_protocols PROTOCOLS[] = {
    {.name = "brass",
     .callback = dispatch,
     .per_session_data_size = sizeof(Session),
     .rx_buffer_size = MAX_RECEIVE_BYTES,
     // Otherwise each write is cut to the size above, and the rest waits a turn.
     .tx_packet_size = SOCKET_SEND_BUFFER_BYTES},
    {0},
};

// Finds clients that have vanished without closing.
static const lws_retry_bo_t IDLE_POLICY = {.secs_since_valid_ping = 30,
                                           .secs_since_valid_hangup = 60};

static void adopt(int socket, void *context) {
    WebServer *server = context;
    const WebSettings *settings = &server->site.settings;
    if (server->connection_count >= settings->max_websockets + WEB_SERVER_SPARE_CONNECTIONS) {
        server->site.hub->counts.refused_clients++;
        if (!settings->certificate) {
            (void)send(socket, BUSY_RESPONSE, sizeof BUSY_RESPONSE - 1,
                       MSG_NOSIGNAL | MSG_DONTWAIT);
        }
        (void)close(socket);
        return;
    }
    int buffer_bytes = SOCKET_SEND_BUFFER_BYTES;
    (void)setsockopt(socket, SOL_SOCKET, SO_SNDBUF, &buffer_bytes, sizeof buffer_bytes);
    struct lws *connection = lws_adopt_socket_vhost(server->host, socket);
    if (connection) {
        // The mark tells counted connections from those that libwebsockets makes for itself.
        lws_set_opaque_user_data(connection, server);
        server->connection_count++;
    }
}

static bool start_library(WebServer *server, Problem *problem) {
    const WebSettings *own = &server->site.settings;
    if (own->certificate && !tls_files_check(own->certificate, own->key, problem)) {
        return false;
    }
    lws_set_log_level(0, NULL);
    struct lws_context_creation_info settings = {
        .options = LWS_SERVER_OPTION_LIBUV | LWS_SERVER_OPTION_EXPLICIT_VHOSTS |
                   LWS_SERVER_OPTION_UV_NO_SIGSEGV_SIGFPE_SPIN |
                   (own->certificate ? LWS_SERVER_OPTION_DO_SSL_GLOBAL_INIT : 0),
        .foreign_loops = &server->loop,
        .pcontext = &server->context,
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = PROTOCOLS,
        .user = server,
        .gid = -1,
        .uid = -1,
        .max_http_header_data = MAX_REQUEST_HEAD_BYTES,
        .retry_and_idle_policy = &IDLE_POLICY,
        .ssl_cert_filepath = own->certificate,
        .ssl_private_key_filepath = own->key,
        .alpn = "http/1.1", // HTTP/2 would put many sessions behind one counted connection
    };
    server->context = lws_create_context(&settings);
    if (!server->context) {
        return problem_set(problem,
                           "libwebsockets cannot run on libuv; install libwebsockets-evlib-uv");
    }
    server->host = lws_create_vhost(server->context, &settings);
    return server->host || problem_set(problem, "libwebsockets cannot start its server");
}

WebServer *web_server_create(Hub *hub, Address *address, const WebSettings *settings,
                             Problem *problem) {
    uv_loop_t *loop = hub->loop;
    WebServer *server = allocate(1, sizeof *server);
    server->site = (Site){.hub = hub, .settings = *settings};
    server->loop = loop;
    server->listener = listener_create(loop, address, "--http", adopt, server, problem);
    if (server->listener) {
        if (start_library(server, problem)) {
            return server;
        }
        web_server_stop(server);
    }
    (void)uv_run(loop, UV_RUN_NOWAIT);
    web_server_destroy(server);
    return NULL;
}

void web_server_extend(WebServer *server, Extension *extension) {
    extension->next = server->site.extensions;
    server->site.extensions = extension;
}

void web_server_stop(WebServer *server) {
    listener_close(server->listener);
    if (server->context) {
        lws_context_destroy(server->context);
    }
}

void web_server_destroy(WebServer *server) {
    // On a foreign loop, the first call closes the handles and only a second one frees the context.
    if (server->context) {
        lws_context_destroy(server->context);
    }
    free(server);
}
