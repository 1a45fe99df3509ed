// `brass serve`: skims a source at real time, and serves the results until it is told to stop.
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "common/memory.h"
#include "server/commands/commands.h"
#include "server/commands/log.h"
#include "server/commands/player.h"
#include "server/network/web_server.h"
#include "server/sources/demo_source.h"

#define DEFAULT_HTTP "127.0.0.1:8073"

enum {
    DEMO_SEED = 1
};

static const char DEMO[] = "demo";
static const int STOP_SIGNALS[] = {SIGINT, SIGTERM};

typedef struct {
    uv_loop_t loop;
    uv_signal_t signals[COUNT_OF(STOP_SIGNALS)];
    Player *player;
    WebServer *web;
} Server;

// With every handle closed the loop runs out. A second signal kills the program as usual.
static void stop_server(Server *server) {
    for (size_t i = 0; i < COUNT_OF(STOP_SIGNALS); i++) {
        uv_close((uv_handle_t *)&server->signals[i], NULL);
    }
    player_stop(server->player);
    web_server_stop(server->web);
}

static void on_stop_signal(uv_signal_t *handle, int number) {
    (void)number;
    stop_server(handle->data);
}

static void watch_signals(Server *server) {
    (void)signal(SIGPIPE, SIG_IGN);
    for (size_t i = 0; i < COUNT_OF(STOP_SIGNALS); i++) {
        (void)uv_signal_init(&server->loop, &server->signals[i]);
        server->signals[i].data = server;
        (void)uv_signal_start(&server->signals[i], on_stop_signal, STOP_SIGNALS[i]);
    }
}

static void print_url(const Address *address) {
    char text[ADDRESS_TEXT_BYTES];
    address_format(address, text);
    printf("Brass is at http://%s/\n", text);
    (void)fflush(stdout);
}

static int run(Server *server, Hub *hub, Address *address) {
    Problem problem;
    server->web = web_server_create(&server->loop, address, hub, &problem);
    if (!server->web) {
        return log_failure(&problem);
    }
    watch_signals(server);
    bool started = player_start(server->player, &server->loop, hub, &problem);
    if (started) {
        print_url(address);
    } else {
        log_line("%s", problem.text);
        stop_server(server);
    }
    (void)uv_run(&server->loop, UV_RUN_DEFAULT);
    web_server_destroy(server->web);
    return started && !player_failed(server->player) ? EXIT_DONE : EXIT_FAILED;
}

static int serve(Player *player, const SourceInfo *source, Address *address) {
    Server server = {.player = player};
    int error = uv_loop_init(&server.loop);
    if (error) {
        log_line("cannot start the event loop: %s", uv_strerror(error));
        return EXIT_FAILED;
    }
    Hub *hub = hub_create(&(ServerStatus){
        .version = BRASS_VERSION,
        .source_name = source->name,
        .rate_hz = source->rate_hz,
        .center_hz = source->center_hz,
        .audio = source->audio,
        .simulated = source->simulated,
    });
    int status = run(&server, hub, address);
    (void)uv_loop_close(&server.loop);
    hub_destroy(hub);
    return status;
}

static int open_and_serve(SkimOptions options, Address *address) {
    Problem problem;
    atomic_bool stop = false;
    options.recording.stop = &stop;
    Source *source = strcmp(options.recording.path, DEMO) == 0
                         ? demo_source_create(DEMO_SEED)
                         : recording_open(&options.recording, &problem);
    if (!source) {
        return log_failure(&problem);
    }
    Player *player = player_create(source, &options, &stop, &problem);
    int status = player ? serve(player, &source->info, address) : log_failure(&problem);
    if (player) {
        player_destroy(player);
    }
    source->destroy(source);
    return status;
}

static bool describes_input(const RecordingSettings *input) {
    return input->center_hz != 0 || input->rate_hz != 0 || input->format != RAW_NONE ||
           input->audio || input->iq || input->swap_iq;
}

int serve_command(int argc, char **argv) {
    SkimOptions options = {.recording.path = DEMO};
    const char *http = DEFAULT_HTTP;
    const Option own[] = {
        {"source", "SOURCE", "a recording, - for standard input, or demo (default)",
         .text = &options.recording.path},
        {"http", "HOST:PORT", "where to listen (default: " DEFAULT_HTTP "); port 0 picks one",
         .text = &http},
    };
    Usage usage = {
        .command = "serve",
        .summary = "Decodes a band at real time, and serves a live page, a WebSocket and the "
                   "spots.\nThe demo source is a simulated band.",
        .options = own,
        .option_count = COUNT_OF(own),
    };
    int status = EXIT_DONE;
    if (!skim_options_parse(&options, usage, argc, argv, &status)) {
        return status;
    }
    Address address;
    if (!address_parse(http, &address)) {
        return options_refuse("serve", "--http takes HOST:PORT, such as %s, not '%s'", DEFAULT_HTTP,
                              http);
    }
    if (strcmp(options.recording.path, DEMO) == 0 && describes_input(&options.recording)) {
        return options_refuse("serve", "the demo has a fixed centre, rate and format; name your "
                                       "input with --source");
    }
    return open_and_serve(options, &address);
}
