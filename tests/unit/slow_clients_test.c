#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "server/network/telnet/telnet.h"
#include "server/network/web_server.h"
#include "server/network/websocket/client.h"

enum {
    MAX_TURNS = 10000000 // of the loop, before a wait counts as a failure
};

static const char UPGRADE[] =
    "GET /ws?topics=text,channels HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\n"
    "Upgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
    "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n";

typedef struct {
    int socket;
    char mark;    // a byte that occurs once in each message of interest
    size_t marks; // received
    bool closed;
} Reader;

static const EventStamp STAMP = {.utc_ms = 1, .node = "here", .receiver = "rx"};

static void receive_until(uv_loop_t *loop, Reader *reader, size_t marks) {
    for (int turn = 0; reader->marks < marks && !reader->closed; turn++) {
        assert_true(turn < MAX_TURNS);
        (void)uv_run(loop, UV_RUN_NOWAIT);
        char bytes[4096];
        ssize_t count = 0;
        while ((count = recv(reader->socket, bytes, sizeof bytes, MSG_DONTWAIT)) > 0) {
            for (ssize_t i = 0; i < count; i++) {
                reader->marks += bytes[i] == reader->mark;
            }
        }
        reader->closed = count == 0 || errno != EAGAIN;
    }
}

// Sends `opening`, waits for the byte `ready`, and counts `mark` from then on.
static Reader connect_reader(uv_loop_t *loop, const Address *address, const char *opening,
                             char ready, char mark) {
    Reader reader = {.socket = socket(AF_INET, SOCK_STREAM, 0), .mark = ready};
    struct sockaddr_in place;
    assert_int_equal(uv_ip4_addr(address->host, address->port, &place), 0);
    assert_int_equal(connect(reader.socket, (struct sockaddr *)&place, sizeof place), 0);
    assert_int_equal(write(reader.socket, opening, strlen(opening)), strlen(opening));
    receive_until(loop, &reader, 1);
    return (Reader){.socket = reader.socket, .mark = mark};
}

static Hub *start_hub(uv_loop_t *loop) {
    assert_int_equal(uv_loop_init(loop), 0);
    return hub_create(loop, &(HubSettings){.version = "1", .node = "here", .call = ""});
}

static void assert_only_one_dropped(uv_loop_t *loop, Reader *stalled, Reader *reading,
                                    size_t sent) {
    assert_int_equal(reading->marks, sent);
    assert_false(reading->closed);
    receive_until(loop, stalled, sent);
    assert_true(stalled->closed);
    (void)close(stalled->socket);
    (void)close(reading->socket);
}

static void a_stalled_websocket_loses_frames_first_and_is_then_dropped(void **state) {
    (void)state;
    uv_loop_t loop;
    Hub *hub = start_hub(&loop);
    Address address = {.host = "127.0.0.1"};
    WebSettings settings = {.hosts = "", .base_path = "", .max_websockets = 2};
    WebServer *server = web_server_create(hub, &address, &settings, &(Problem){0});
    assert_non_null(server);
    Reader stalled = connect_reader(&loop, &address, UPGRADE, '}', '^');
    Reader reading = connect_reader(&loop, &address, UPGRADE, '}', '^');

    size_t sent = 0;
    uint64_t frames_dropped_before = 0;
    Frame frame = {.settings.kind = TAP_STATIONS, .data = &(ViewStation){0}};
    while (hub->counts.dropped_clients == 0) {
        assert_true(sent < (size_t)10 * CLIENT_MAX_MESSAGES);
        frames_dropped_before = hub->counts.dropped_frames;
        hub_publish_frame(hub, &(ReceiverStatus){0}, &frame);
        hub_publish(hub, &(Event){.type = EVENT_TEXT, .text = "^"}, &STAMP);
        receive_until(&loop, &reading, ++sent);
    }
    assert_true(frames_dropped_before > 0);
    assert_only_one_dropped(&loop, &stalled, &reading, sent);

    web_server_stop(server);
    hub_stop(hub);
    (void)uv_run(&loop, UV_RUN_DEFAULT);
    web_server_destroy(server);
    hub_destroy(hub);
    assert_int_equal(uv_loop_close(&loop), 0);
}

static void a_stalled_telnet_client_is_dropped_and_the_other_misses_nothing(void **state) {
    (void)state;
    uv_loop_t loop;
    Hub *hub = start_hub(&loop);
    Address address = {.host = "127.0.0.1"};
    TelnetSettings settings = {.operator_name = "", .qth = "", .grid = "", .max_clients = 2};
    Telnet *telnet = telnet_create(hub, &address, &settings, &(Problem){0});
    assert_non_null(telnet);
    Reader stalled = connect_reader(&loop, &address, "K1A\r\n", '>', '#');
    Reader reading = connect_reader(&loop, &address, "K1B\r\n", '>', '#');

    EventStamp stamp = STAMP;
    stamp.utc_ms = hub_now_ms();
    size_t sent = 0;
    while (hub->counts.dropped_clients == 0) {
        assert_true(sent < TELNET_MAX_QUEUED_BYTES);
        hub_publish(hub,
                    &(Event){.type = EVENT_SPOT,
                             .freq_hz = 1e3 * (double)sent,
                             .spot = {.call = "K1ABC", .kind = "cq"}},
                    &stamp);
        receive_until(&loop, &reading, ++sent);
    }
    assert_only_one_dropped(&loop, &stalled, &reading, sent);

    telnet_stop(telnet);
    hub_stop(hub);
    (void)uv_run(&loop, UV_RUN_DEFAULT);
    telnet_destroy(telnet);
    hub_destroy(hub);
    assert_int_equal(uv_loop_close(&loop), 0);
}

int main(void) {
    (void)signal(SIGPIPE, SIG_IGN);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stalled_websocket_loses_frames_first_and_is_then_dropped),
        cmocka_unit_test(a_stalled_telnet_client_is_dropped_and_the_other_misses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
