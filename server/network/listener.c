#include "server/network/listener.h"

#include <fcntl.h>
#include <netdb.h>
#include <stdlib.h>

#include "common/memory.h"

enum {
    BACKLOG = 512
};

struct Listener {
    uv_tcp_t socket; // first, so that freeing the handle frees the listener
    ConnectionHandler *handler;
    void *context;
};

static void free_handle(uv_handle_t *handle) {
    free(handle);
}

static void on_connection(uv_stream_t *server, int status) {
    if (status < 0) {
        return;
    }
    Listener *listener = (Listener *)server;
    uv_tcp_t *client = allocate(1, sizeof *client);
    (void)uv_tcp_init(server->loop, client);
    int accepted = -1;
    int own = -1;
    if (uv_accept(server, (uv_stream_t *)client) == 0 &&
        uv_fileno((uv_handle_t *)client, &accepted) == 0) {
        (void)uv_tcp_nodelay(client, true);
        own = fcntl(accepted, F_DUPFD_CLOEXEC, 0);
    }
    uv_close((uv_handle_t *)client, free_handle);
    if (own >= 0) {
        listener->handler(own, listener->context);
    }
}

static in_port_t *port_of(struct sockaddr *address) {
    return address->sa_family == AF_INET6 ? &((struct sockaddr_in6 *)address)->sin6_port
                                          : &((struct sockaddr_in *)address)->sin_port;
}

// Returns a libuv error, or 0.
static int listen_at(Listener *listener, struct addrinfo *place, int *port) {
    *port_of(place->ai_addr) = htons((uint16_t)*port);
    int size = (int)place->ai_addrlen;
    int error = uv_tcp_bind(&listener->socket, place->ai_addr, 0);
    error = error ? error : uv_listen((uv_stream_t *)&listener->socket, BACKLOG, on_connection);
    error = error ? error : uv_tcp_getsockname(&listener->socket, place->ai_addr, &size);
    *port = ntohs(*port_of(place->ai_addr));
    return error;
}

Listener *listener_create(uv_loop_t *loop, Address *address, const char *option,
                          ConnectionHandler *handler, void *context, Problem *problem) {
    struct addrinfo *places = NULL;
    int lookup_error =
        getaddrinfo(address->host, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &places);
    if (lookup_error) {
        problem_set(problem, "cannot find host %s: %s; check %s", address->host,
                    gai_strerror(lookup_error), option);
        return NULL;
    }
    Listener *listener = allocate(1, sizeof *listener);
    listener->handler = handler;
    listener->context = context;
    (void)uv_tcp_init(loop, &listener->socket);
    int error = listen_at(listener, places, &address->port);
    freeaddrinfo(places);
    if (error) {
        char text[ADDRESS_TEXT_BYTES];
        address_format(address, text);
        problem_set(problem, "cannot listen on %s: %s; %schoose another address with %s", text,
                    uv_strerror(error),
                    error == UV_EADDRINUSE ? "stop the program that has the port, or " : "",
                    option);
        listener_close(listener);
        return NULL;
    }
    return listener;
}

void listener_close(Listener *listener) {
    uv_close((uv_handle_t *)&listener->socket, free_handle);
}
