#include "server/network/telnet/telnet.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/memory.h"
#include "proto/telnet_input.h"
#include "server/network/listener.h"
#include "server/network/rate_limit.h"

enum {
    READ_BYTES = 1024,
    BATCH_BYTES = 16384,
    SWEEP_INTERVAL_MS = 5000,
    KEEPALIVE_S = 60,
    SOCKET_SEND_BUFFER_BYTES = 1 << 16,
};

static const char BUSY[] = "Too many clients; try again later.\r\n";

typedef struct Connection {
    uv_tcp_t socket; // first, so that freeing the handle frees the connection
    Telnet *telnet;
    TelnetInput input;
    char login[TELNET_LOGIN_BYTES];
    uint64_t opened_ms;
    uint64_t lines_due_ms;
    bool closing;
    LIST_ENTRY(Connection) link;
} Connection;

typedef struct {
    uv_write_t request; // first, like the socket above
    char bytes[];
} Write;

struct Telnet {
    Subscriber subscriber; // first, so that the hub's callback can find the rest
    Hub *hub;
    TelnetSettings settings;
    Listener *listener;
    uv_timer_t sweeper;
    // Spots come in bursts, and a write to each client for each spot would hold up the last.
    uv_prepare_t batch_sender;
    size_t batch_length;
    char batch[BATCH_BYTES];
    char read_buffer[READ_BYTES];
    LIST_HEAD(, Connection) connections;
};

static void on_closed(uv_handle_t *handle) {
    Connection *connection = (Connection *)handle;
    connection->telnet->hub->counts.telnet_clients--;
    LIST_REMOVE(connection, link);
    free(connection);
}

static void hang_up(Connection *connection) {
    if (!connection->closing) {
        connection->closing = true;
        uv_close((uv_handle_t *)&connection->socket, on_closed);
    }
}

static void on_written(uv_write_t *request, int status) {
    if (status < 0) {
        hang_up((Connection *)request->handle);
    }
    free(request);
}

static void send_bytes(Connection *connection, const char *bytes, size_t length) {
    uv_stream_t *stream = (uv_stream_t *)&connection->socket;
    if (connection->closing || length == 0) {
        return;
    }
    uv_buf_t buffer = uv_buf_init((char *)bytes, (unsigned)length);
    int result = uv_try_write(stream, &buffer, 1);
    size_t sent = result > 0 ? (size_t)result : 0;
    if (sent == length) {
        return;
    }
    if (uv_stream_get_write_queue_size(stream) > TELNET_MAX_QUEUED_BYTES) {
        connection->telnet->hub->counts.dropped_clients++;
        hang_up(connection);
        return;
    }
    Write *write = allocate(1, sizeof *write + length - sent);
    buffer = uv_buf_init(memcpy(write->bytes, bytes + sent, length - sent), length - sent);
    if (uv_write(&write->request, stream, &buffer, 1, on_written) != 0) {
        free(write);
        hang_up(connection);
    }
}

static void send_text(Connection *connection, const char *text) {
    send_bytes(connection, text, strlen(text));
}

static void send_batch(Telnet *telnet) {
    size_t length = telnet->batch_length;
    Connection *each = length > 0 ? LIST_FIRST(&telnet->connections) : NULL;
    for (; each; each = LIST_NEXT(each, link)) {
        if (each->login[0]) {
            send_bytes(each, telnet->batch, length);
        }
    }
    telnet->batch_length = 0;
}

static void on_turn(uv_prepare_t *sender) {
    send_batch(sender->data);
}

// With a NULL line, greets.
static void converse(Connection *connection, const char *line) {
    Telnet *telnet = connection->telnet;
    send_batch(telnet);
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    bool stays = out != NULL;
    if (out) {
        if (line) {
            stays = telnet_answer(telnet->hub, &telnet->settings, connection->login, line, out);
        } else {
            telnet_greet(telnet->hub, &telnet->settings, out);
        }
        (void)fclose(out);
        send_bytes(connection, text, length);
        free(text);
    }
    if (!stays) {
        hang_up(connection);
    }
}

static void take_byte(Connection *connection, uint8_t byte) {
    TelnetResult result = telnet_input_execute(&connection->input, byte);
    if (result == TELNET_NOTHING) {
        return;
    }
    if (!rate_limit_allows(&connection->lines_due_ms, uv_now(connection->socket.loop),
                           TELNET_LINES_PER_S, TELNET_LINE_BURST)) {
        connection->telnet->hub->counts.refused_clients++;
        send_text(connection, "Too many commands; send at most 50 a second.\r\n");
        hang_up(connection);
    } else if (result == TELNET_REPLY) {
        send_bytes(connection, (const char *)connection->input.reply, TELNET_REPLY_BYTES);
    } else if (result == TELNET_TOO_LONG) {
        send_text(connection, "A line may have at most 255 characters.\r\n");
    } else {
        converse(connection, result == TELNET_LINE ? connection->input.line : "BYE");
    }
}

static void lend_buffer(uv_handle_t *handle, size_t wanted, uv_buf_t *buffer) {
    (void)wanted;
    *buffer = uv_buf_init(((Connection *)handle)->telnet->read_buffer, READ_BYTES);
}

static void on_read(uv_stream_t *stream, ssize_t count, const uv_buf_t *buffer) {
    Connection *connection = (Connection *)stream;
    for (ssize_t i = 0; i < count && !connection->closing; i++) {
        take_byte(connection, (uint8_t)buffer->base[i]);
    }
    if (count < 0) {
        hang_up(connection);
    }
}

static void adopt(int socket, void *context) {
    Telnet *telnet = context;
    HubCounts *counts = &telnet->hub->counts;
    if (counts->telnet_clients >= (uint64_t)telnet->settings.max_clients) {
        counts->refused_clients++;
        (void)send(socket, BUSY, sizeof BUSY - 1, MSG_NOSIGNAL | MSG_DONTWAIT);
        (void)close(socket);
        return;
    }
    int buffer_bytes = SOCKET_SEND_BUFFER_BYTES;
    (void)setsockopt(socket, SOL_SOCKET, SO_SNDBUF, &buffer_bytes, sizeof buffer_bytes);
    Connection *connection = allocate(1, sizeof *connection);
    connection->telnet = telnet;
    connection->opened_ms = uv_now(telnet->hub->loop);
    counts->telnet_clients++;
    LIST_INSERT_HEAD(&telnet->connections, connection, link);
    (void)uv_tcp_init(telnet->hub->loop, &connection->socket);
    if (uv_tcp_open(&connection->socket, socket) != 0) {
        (void)close(socket);
        hang_up(connection);
        return;
    }
    (void)uv_tcp_keepalive(&connection->socket, true, KEEPALIVE_S);
    (void)uv_read_start((uv_stream_t *)&connection->socket, lend_buffer, on_read);
    converse(connection, NULL);
}

static void deliver(Subscriber *subscriber, const Notice *notice) {
    Telnet *telnet = (Telnet *)subscriber;
    char line[TELNET_SPOT_BYTES];
    if (!telnet_spot_line(&telnet->settings, notice->spot, line)) {
        return;
    }
    size_t length = strlen(line);
    if (telnet->batch_length + length > BATCH_BYTES) {
        send_batch(telnet);
    }
    memcpy(telnet->batch + telnet->batch_length, line, length);
    telnet->batch_length += length;
}

static void sweep(uv_timer_t *timer) {
    Telnet *telnet = timer->data;
    for (Connection *each = LIST_FIRST(&telnet->connections); each; each = LIST_NEXT(each, link)) {
        if (!each->login[0] &&
            uv_now(timer->loop) - each->opened_ms > TELNET_LOGIN_LIMIT_S * 1000) {
            send_text(each, "No callsign was given in time.\r\n");
            hang_up(each);
        }
    }
}

Telnet *telnet_create(Hub *hub, Address *address, const TelnetSettings *settings,
                      Problem *problem) {
    Telnet *telnet = allocate(1, sizeof *telnet);
    telnet->listener = listener_create(hub->loop, address, "--telnet", adopt, telnet, problem);
    if (!telnet->listener) {
        free(telnet);
        return NULL;
    }
    telnet->hub = hub;
    telnet->settings = *settings;
    telnet->subscriber = (Subscriber){.topics = TOPIC_SPOTS, .deliver = deliver};
    hub_subscribe(hub, &telnet->subscriber);
    (void)uv_prepare_init(hub->loop, &telnet->batch_sender);
    telnet->batch_sender.data = telnet;
    (void)uv_prepare_start(&telnet->batch_sender, on_turn);
    (void)uv_timer_init(hub->loop, &telnet->sweeper);
    telnet->sweeper.data = telnet;
    (void)uv_timer_start(&telnet->sweeper, sweep, SWEEP_INTERVAL_MS, SWEEP_INTERVAL_MS);
    return telnet;
}

void telnet_stop(Telnet *telnet) {
    hub_unsubscribe(&telnet->subscriber);
    send_batch(telnet);
    listener_close(telnet->listener);
    uv_close((uv_handle_t *)&telnet->batch_sender, NULL);
    uv_close((uv_handle_t *)&telnet->sweeper, NULL);
    for (Connection *each = LIST_FIRST(&telnet->connections); each; each = LIST_NEXT(each, link)) {
        hang_up(each);
    }
}

void telnet_destroy(Telnet *telnet) {
    free(telnet);
}
