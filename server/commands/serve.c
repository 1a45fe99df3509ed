// `brass serve`: skims its sources at real time, and serves the results until it is told to stop.
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "common/memory.h"
#include "server/commands/commands.h"
#include "server/config/configuration.h"
#include "server/keyer/drivers/spec.h"
#include "server/keyer/service.h"
#include "server/practice/practice.h"
#include "server/robot/robot.h"
#include "server/skimmer/player.h"
#include "server/system/log.h"

static const int STOP_SIGNALS[] = {SIGINT, SIGTERM};

// Static, because a signal may come while the sources are being opened, before there is a loop.
static atomic_bool stopping;

typedef struct {
    const Settings *settings;
    SkimTables tables;
    size_t player_count;
    Player *players[SETTINGS_MAX_RECEIVERS];
    uv_loop_t loop;
    uv_signal_t signals[COUNT_OF(STOP_SIGNALS)];
    Outputs *outputs;
    Keyer *keyer; // NULL if transmit is off
    KeyService *keying;
    Robot *robot;
} Server;

static void on_early_signal(int number) {
    (void)number;
    atomic_store(&stopping, true);
}

static void watch_early_signals(void) {
    // A closed socket and a file at its size limit are errors of the write, not the program's end.
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    struct sigaction action = {.sa_handler = on_early_signal, .sa_flags = SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(STOP_SIGNALS); i++) {
        (void)sigaction(STOP_SIGNALS[i], &action, NULL);
    }
}

// With every handle closed the loop runs out. A second signal kills the program as usual.
static void stop_server(Server *server) {
    key_service_stop(server->keying);
    robot_close(server->robot);
    for (size_t i = 0; i < COUNT_OF(STOP_SIGNALS); i++) {
        uv_close((uv_handle_t *)&server->signals[i], NULL);
    }
    atomic_store(&stopping, true);
    for (size_t i = 0; i < server->player_count; i++) {
        player_join(server->players[i]);
    }
    outputs_stop(server->outputs);
}

static void on_stop_signal(uv_signal_t *handle, int number) {
    (void)number;
    stop_server(handle->data);
}

static void watch_signals(Server *server) {
    for (size_t i = 0; i < COUNT_OF(STOP_SIGNALS); i++) {
        (void)uv_signal_init(&server->loop, &server->signals[i]);
        server->signals[i].data = server;
        (void)uv_signal_start(&server->signals[i], on_stop_signal, STOP_SIGNALS[i]);
    }
}

// One write, so that a script that has read the first line has them all.
static void print_addresses(const Outputs *outputs) {
    const char *telnet = outputs_telnet_address(outputs);
    printf("Brass is at %s\n%s%s%s", outputs_url(outputs), telnet ? "Telnet is at " : "",
           telnet ? telnet : "", telnet ? "\n" : "");
    (void)fflush(stdout);
}

static bool start_players(Server *server, Problem *problem) {
    for (size_t i = 0; i < server->player_count; i++) {
        if (!player_start(server->players[i], server->outputs, server->keyer, problem)) {
            return false;
        }
    }
    if (server->player_count > 0) {
        skim_tables_log_missing(&server->tables);
    }
    return true;
}

static void add_robot(Server *server) {
    RobotSetup setup = {.loop = &server->loop,
                        .settings = &server->settings->robot,
                        .station = &server->settings->outputs,
                        .keyer = &server->settings->keyer,
                        .transmitter = key_service_transmitter(server->keying),
                        .rig = key_service_rig(server->keying),
                        .alphabet = server->tables.alphabet,
                        .log = log_line};
    for (size_t i = 0; i < server->player_count && !setup.demo; i++) {
        setup.demo = player_demo(server->players[i]);
    }
    server->robot = robot_create(&setup);
    outputs_extend(server->outputs, robot_extension(server->robot));
}

static int run(Server *server) {
    Problem problem;
    server->outputs = outputs_create(&server->loop, &server->settings->outputs, BRASS_VERSION,
                                     log_line, &problem);
    if (!server->outputs) {
        return log_failure(&problem);
    }
    watch_signals(server);
    Practice *practice = practice_create(&server->loop, server->tables.alphabet);
    outputs_extend(server->outputs, practice_extension(practice));
    server->keying = key_service_create(&(KeyServiceSetup){&server->settings->keyer, server->keyer,
                                                           server->tables.alphabet, log_line});
    bool started = key_service_start(server->keying, &server->loop, server->outputs, &problem);
    add_robot(server);
    started = started && start_players(server, &problem);
    int status = started ? EXIT_DONE : log_failure(&problem);
    if (status == EXIT_DONE && !atomic_load(&stopping)) {
        print_addresses(server->outputs);
    } else {
        stop_server(server);
    }
    (void)uv_run(&server->loop, UV_RUN_DEFAULT);
    outputs_destroy(server->outputs);
    practice_destroy(practice);
    robot_destroy(server->robot);
    key_service_destroy(server->keying);
    for (size_t i = 0; i < server->player_count; i++) {
        status = player_failed(server->players[i]) ? EXIT_FAILED : status;
    }
    return status;
}

static int run_on_loop(Server *server) {
    int error = uv_loop_init(&server->loop);
    if (error) {
        log_line("cannot start the event loop: %s", uv_strerror(error));
        return EXIT_FAILED;
    }
    int status = run(server);
    (void)uv_loop_close(&server->loop);
    return status;
}

// An absent radio is waited for while others run. With none to run, it is most likely a mistake.
static bool open_players(Server *server, Problem *problem) {
    const Settings *settings = server->settings;
    bool worth_serving = settings->receiver_count == 0;
    Problem absence;
    for (size_t i = 0; i < settings->receiver_count; i++) {
        Player *player = player_create(settings, i, &server->tables, &stopping, problem);
        if (!player) {
            return false;
        }
        server->players[server->player_count++] = player;
        worth_serving |= !player_is_absent(player, &absence) || settings->receivers[i].wait;
    }
    return worth_serving || problem_set(problem, "%s, or give --wait-for-radio", absence.text);
}

// It forks, so it comes before anything that starts a thread.
static bool open_keyer(Server *server, Problem *problem) {
    const KeyerSettings *settings = &server->settings->keyer;
    OutputSpec spec;
    if (!settings->output) {
        return true;
    }
    if (output_spec_parse(settings->output, LINE_KEY, &spec, problem) && spec.kind == OUTPUT_TONE &&
        strcmp(spec.path, "-") == 0) {
        return problem_set(problem, "serve prints its address on standard output; give the tone a "
                                    "named pipe, made with mkfifo");
    }
    server->keyer = keyer_create(settings, problem);
    return server->keyer != NULL;
}

static int serve(const Settings *settings) {
    watch_early_signals();
    Server server = {.settings = settings};
    Problem problem;
    bool opened = open_keyer(&server, &problem) &&
                  skim_tables_load(&server.tables, &settings->decoding, &problem) &&
                  open_players(&server, &problem);
    int status = EXIT_DONE;
    if (!atomic_load(&stopping)) {
        status = opened ? run_on_loop(&server) : log_failure(&problem);
    }
    for (size_t i = 0; i < server.player_count; i++) {
        player_destroy(server.players[i]);
    }
    skim_tables_release(&server.tables);
    if (server.keyer) {
        keyer_destroy(server.keyer);
    }
    return status;
}

int serve_command(int argc, char **argv) {
    const Usage usage = {
        .command = "serve",
        .summary = "Decodes one band or several at real time, and serves a live page, a WebSocket "
                   "and a DX cluster.\nWith no source it plays the demo, a simulated band; with "
                   "--mqtt-hub it serves other nodes' spots.",
        .operand_hint = "give a recording with --source, or an INI file with --config",
    };
    int status = EXIT_DONE;
    Configuration configuration = {0};
    if (configuration_parse(&configuration, CONFIGURE_SERVE, usage, argc, argv, &status)) {
        status = serve(&configuration.settings);
    }
    configuration_release(&configuration);
    return status;
}
