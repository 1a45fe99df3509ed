#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "server/network/web_server.h"
#include "server/network/websocket.h"

enum {
    MAX_TURNS = 10000000 // of the loop, before a wait counts as a failure
};

static const char UPGRADE[] = "GET /ws HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\n"
                              "Upgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
                              "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n";

typedef struct {
    int socket;
    size_t objects; // JSON objects received, counted by their closing braces
    bool closed;
} Client;

static void receive(Client *client) {
    char bytes[4096];
    ssize_t count = 0;
    while ((count = recv(client->socket, bytes, sizeof bytes, MSG_DONTWAIT)) > 0) {
        for (ssize_t i = 0; i < count; i++) {
            client->objects += bytes[i] == '}';
        }
    }
    client->closed = count == 0 || errno != EAGAIN;
}

static void receive_until(uv_loop_t *loop, Client *client, size_t objects) {
    for (int turn = 0; client->objects < objects && !client->closed; turn++) {
        assert_true(turn < MAX_TURNS);
        (void)uv_run(loop, UV_RUN_NOWAIT);
        receive(client);
    }
}

static Client connect_client(uv_loop_t *loop, const Address *address) {
    Client client = {.socket = socket(AF_INET, SOCK_STREAM, 0)};
    struct sockaddr_in place;
    assert_int_equal(uv_ip4_addr(address->host, address->port, &place), 0);
    assert_int_equal(connect(client.socket, (struct sockaddr *)&place, sizeof place), 0);
    assert_int_equal(write(client.socket, UPGRADE, strlen(UPGRADE)), strlen(UPGRADE));
    receive_until(loop, &client, 2); // the hello, and the source within it
    client.objects = 0;
    return client;
}

static void a_stalled_client_is_dropped_and_the_other_misses_nothing(void **state) {
    (void)state;
    uv_loop_t loop;
    assert_int_equal(uv_loop_init(&loop), 0);
    Hub *hub = hub_create(&(ServerStatus){.version = "1", .source_name = "test"});
    Address address = {.host = "127.0.0.1"};
    WebServer *server = web_server_create(&loop, &address, hub, &(Problem){0});
    assert_non_null(server);
    Client stalled = connect_client(&loop, &address);
    Client reading = connect_client(&loop, &address);

    // Enough to fill the queue and both kernel buffers.
    size_t total = 6 * WEBSOCKET_MAX_QUEUED_MESSAGES;
    for (size_t sent = 1; sent <= total; sent++) {
        hub_publish(hub, &(TimedEvent){.event = {.type = EVENT_TEXT, .text = "CQ"}});
        receive_until(&loop, &reading, sent);
    }
    assert_int_equal(reading.objects, total);
    assert_false(reading.closed);
    receive_until(&loop, &stalled, total);
    assert_true(stalled.closed);

    web_server_stop(server);
    (void)uv_run(&loop, UV_RUN_DEFAULT);
    web_server_destroy(server);
    assert_int_equal(uv_loop_close(&loop), 0);
    hub_destroy(hub);
    (void)close(stalled.socket);
    (void)close(reading.socket);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stalled_client_is_dropped_and_the_other_misses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
