#include "server/keyer/operators/cwdaemon.h"

#include <math.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/cwdaemon.h"
#include "server/keyer/endpoint.h"
#include "server/network/address.h"

enum {
    COMPLAINT_INTERVAL_MS = 1000
};

typedef enum {
    REPLY_NONE,
    REPLY_ARMED, // for the next text
    REPLY_DUE,   // once that text has been sent
} ReplyState;

struct Cwdaemon {
    uv_udp_t socket; // first, so that closing it can free the whole
    const KeyerSettings *settings;
    Transmitter *transmitter;
    const Alphabet *alphabet;
    LogFunction *log;
    TransmitterObserver observer;
    char datagram[CWDAEMON_MAX_BYTES];
    bool executing;
    uint64_t quiet_until_ms;

    double wpm;
    double extra_gap_dits; // for the next letter

    ReplyState reply_state;
    char reply[CWDAEMON_MAX_BYTES + 1];
    uint64_t reply_position;
    struct sockaddr_storage requester;
};

static socklen_t size_of(const struct sockaddr *address) {
    return address->sa_family == AF_INET6 ? sizeof(struct sockaddr_in6)
                                          : sizeof(struct sockaddr_in);
}

static void complain(Cwdaemon *daemon, const Problem *problem) {
    if (uv_now(daemon->socket.loop) >= daemon->quiet_until_ms) {
        daemon->quiet_until_ms = uv_now(daemon->socket.loop) + COMPLAINT_INTERVAL_MS;
        daemon->log("cwdaemon: %s", problem->text);
    }
}

static void send_reply(Cwdaemon *daemon, const char *text) {
    if (daemon->reply_state != REPLY_NONE) {
        daemon->reply_state = REPLY_NONE;
        const uv_buf_t parts[] = {uv_buf_init((char *)text, strlen(text)), uv_buf_init("\r\n", 2)};
        (void)uv_udp_try_send(&daemon->socket, parts, COUNT_OF(parts),
                              (const struct sockaddr *)&daemon->requester);
    }
}

static void arm_reply(Cwdaemon *daemon, const char *text, const struct sockaddr *sender) {
    daemon->reply_state = REPLY_ARMED;
    (void)snprintf(daemon->reply, sizeof daemon->reply, "%s", text);
    memcpy(&daemon->requester, sender, size_of(sender));
}

static bool holds_key(const Cwdaemon *daemon) {
    const Holder *holder = transmitter_holder(daemon->transmitter);
    return holder && holder->owner == daemon;
}

static void settle(Cwdaemon *daemon) {
    if (daemon->executing || !holds_key(daemon)) {
        return;
    }
    TransmitterStatus status = transmitter_status(daemon->transmitter);
    if (daemon->reply_state == REPLY_DUE && status.text->sent >= daemon->reply_position) {
        send_reply(daemon, daemon->reply);
    }
    if (!status.busy) {
        transmitter_stop(daemon->transmitter, STOP_RELEASED);
    }
}

static void on_transmitter(const TransmitterEvent *event, void *context) {
    Cwdaemon *daemon = context;
    if (event->kind == TRANSMITTER_STOPPED) {
        if (daemon->reply_state == REPLY_DUE) {
            send_reply(daemon, "break");
        }
    } else if (event->kind == TRANSMITTER_CHANGED || transmitter_status(daemon->transmitter).busy) {
        settle(daemon);
    }
}

static bool take_key(Cwdaemon *daemon, const struct sockaddr *sender, Problem *problem) {
    Holder holder = {.owner = daemon, .name = "cwdaemon"};
    (void)getnameinfo(sender, size_of(sender), holder.address, sizeof holder.address, NULL, 0,
                      NI_NUMERICHOST);
    return transmitter_take(daemon->transmitter, &holder, problem);
}

// Moves past one character. As in cwdaemon, one with no code is left out: a logger sees no error.
static bool queue_character(Cwdaemon *daemon, const char **text, Problem *problem) {
    const char *prosign = cwdaemon_prosign(**text);
    size_t length = prosign ? 1 : text_letter(daemon->alphabet, *text, &(KeyedLetter){0});
    if (length == 0) {
        (void)text_check(daemon->alphabet, (*text)++, problem);
        complain(daemon, problem);
        return true;
    }
    char letter[SYMBOL_MAX_BYTES + 1];
    (void)snprintf(letter, sizeof letter, "%.*s", (int)length, *text);
    *text += length;
    TextEdit edit = {.at = type_ahead_length(transmitter_status(daemon->transmitter).text),
                     .text = prosign ? prosign : letter,
                     .wpm = daemon->wpm,
                     .extra_gap_dits = daemon->extra_gap_dits};
    daemon->extra_gap_dits = 0;
    return transmitter_edit(daemon->transmitter, &edit, problem);
}

static bool queue_text(Cwdaemon *daemon, const char *text, Problem *problem) {
    while (*text) {
        if (*text == '+' || *text == '-') {
            double wpm = daemon->wpm + (*text++ == '+' ? 1 : -1) * CWDAEMON_WPM_STEP;
            daemon->wpm = fmin(fmax(wpm, CWDAEMON_MIN_WPM), CWDAEMON_MAX_WPM);
        } else if (*text == '~') {
            daemon->extra_gap_dits = CWDAEMON_EXTRA_GAP_DITS;
            text++;
        } else if (!queue_character(daemon, &text, problem)) {
            return false;
        }
    }
    if (daemon->reply_state == REPLY_ARMED) {
        daemon->reply_state = REPLY_DUE;
        daemon->reply_position = type_ahead_length(transmitter_status(daemon->transmitter).text);
    }
    return true;
}

static void set_weight(Cwdaemon *daemon, double weight) {
    // An operator's style is not the logger's to change.
    if (holds_key(daemon) || !transmitter_holder(daemon->transmitter)) {
        SendingStyle style = transmitter_status(daemon->transmitter).style;
        style.weight = weight;
        transmitter_set_style(daemon->transmitter, &style);
    }
}

static void abort_sending(Cwdaemon *daemon) {
    send_reply(daemon, "break");
    daemon->extra_gap_dits = 0;
    if (holds_key(daemon)) {
        transmitter_stop(daemon->transmitter, STOP_ASKED);
    }
}

static bool tune(Cwdaemon *daemon, double seconds, const struct sockaddr *sender,
                 Problem *problem) {
    if (seconds == 0) {
        if (holds_key(daemon) && transmitter_status(daemon->transmitter).tuning) {
            abort_sending(daemon);
        }
        return true;
    }
    return take_key(daemon, sender, problem) &&
           transmitter_tune(daemon->transmitter, seconds, problem);
}

static bool execute(Cwdaemon *daemon, const CwdaemonRequest *request, const struct sockaddr *sender,
                    Problem *problem) {
    switch (request->kind) {
    case CWDAEMON_TEXT:
        if (request->echo) {
            arm_reply(daemon, request->text, sender);
        }
        return take_key(daemon, sender, problem) && queue_text(daemon, request->text, problem);
    case CWDAEMON_TUNE:
        return tune(daemon, request->number, sender, problem);
    case CWDAEMON_PTT:
        return (request->number == 0 && !holds_key(daemon)) ||
               (take_key(daemon, sender, problem) &&
                transmitter_hold_ptt(daemon->transmitter, request->number != 0, problem));
    case CWDAEMON_RESET:
        daemon->reply_state = REPLY_NONE;
        daemon->wpm = CWDAEMON_DEFAULT_WPM;
        abort_sending(daemon);
        set_weight(daemon, daemon->settings->style.weight);
        break;
    case CWDAEMON_ABORT:
        abort_sending(daemon);
        break;
    case CWDAEMON_SPEED:
        daemon->wpm = request->number;
        break;
    case CWDAEMON_WEIGHT:
        set_weight(daemon, request->number);
        break;
    case CWDAEMON_ARM_REPLY:
        arm_reply(daemon, request->text, sender);
        break;
    case CWDAEMON_IGNORED:
        break;
    }
    return true;
}

static void lend_buffer(uv_handle_t *socket, size_t suggested, uv_buf_t *buffer) {
    (void)suggested;
    *buffer = uv_buf_init(((Cwdaemon *)socket)->datagram, CWDAEMON_MAX_BYTES);
}

static void on_datagram(uv_udp_t *socket, ssize_t length, const uv_buf_t *buffer,
                        const struct sockaddr *sender, unsigned flags) {
    (void)flags;
    Cwdaemon *daemon = (Cwdaemon *)socket;
    if (length <= 0 || !sender) {
        return;
    }
    CwdaemonRequest request = cwdaemon_parse(buffer->base, (size_t)length);
    Problem problem;
    daemon->executing = true;
    if (!execute(daemon, &request, sender, &problem)) {
        complain(daemon, &problem);
        send_reply(daemon, "break");
    }
    daemon->executing = false;
    settle(daemon);
}

static void free_daemon(uv_handle_t *socket) {
    free(socket);
}

static void log_address(Cwdaemon *daemon) {
    struct sockaddr_storage bound;
    (void)uv_udp_getsockname(&daemon->socket, (struct sockaddr *)&bound, &(int){sizeof bound});
    Address address;
    (void)address_parse(daemon->settings->cwdaemon, &address);
    address.port = ntohs(bound.ss_family == AF_INET6 ? ((struct sockaddr_in6 *)&bound)->sin6_port
                                                     : ((struct sockaddr_in *)&bound)->sin_port);
    char text[ADDRESS_TEXT_BYTES];
    address_format(&address, text);
    daemon->log("cwdaemon is at %s", text);
}

Cwdaemon *cwdaemon_create(uv_loop_t *loop, const KeyerSettings *settings, Transmitter *transmitter,
                          const Alphabet *alphabet, LogFunction *log, Problem *problem) {
    struct sockaddr_storage endpoint;
    if (!endpoint_resolve(settings->cwdaemon, &endpoint, problem)) {
        return NULL;
    }
    Cwdaemon *daemon = allocate(1, sizeof *daemon);
    *daemon = (Cwdaemon){.settings = settings,
                         .transmitter = transmitter,
                         .alphabet = alphabet,
                         .log = log,
                         .observer = {.notify = on_transmitter, .context = daemon},
                         .wpm = CWDAEMON_DEFAULT_WPM};
    (void)uv_udp_init(loop, &daemon->socket);
    transmitter_observe(transmitter, &daemon->observer);
    int error = uv_udp_bind(&daemon->socket, (const struct sockaddr *)&endpoint, 0);
    error = error ? error : uv_udp_recv_start(&daemon->socket, lend_buffer, on_datagram);
    if (error) {
        problem_set(problem, "cannot listen on %s: %s; stop cwdaemon itself, or change --cwdaemon",
                    settings->cwdaemon, uv_strerror(error));
        cwdaemon_close(daemon);
        return NULL;
    }
    log_address(daemon);
    return daemon;
}

void cwdaemon_close(Cwdaemon *daemon) {
    transmitter_unobserve(&daemon->observer);
    uv_close((uv_handle_t *)&daemon->socket, free_daemon);
}
