#include "server/keyer/keyer.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/memory.h"
#include "server/keyer/process/process.h"
#include "server/system/clock.h"

// A process that is stuck in a device's driver may never end, and the key cannot wait for it.
static const double DEATH_WAIT_S = 0.05;
static const double DEATH_POLL_S = 0.001;

struct Keyer {
    const KeyerSettings *settings;
    Lines lines;
    Pulse *pulse;
    pid_t process; // 0 once it has been reaped
    int socket;
    unsigned turns_seen;
    double turned_s;
    Problem failure; // empty while it works
};

static void await_end(Keyer *keyer, double patience_s) {
    double deadline_s = clock_monotonic_s() + patience_s;
    while (keyer->process && clock_monotonic_s() < deadline_s) {
        if (waitpid(keyer->process, NULL, WNOHANG) != 0) {
            keyer->process = 0;
        } else {
            clock_sleep(DEATH_POLL_S);
        }
    }
}

static void kill_process(Keyer *keyer) {
    if (keyer->process) {
        (void)kill(keyer->process, SIGKILL);
        await_end(keyer, DEATH_WAIT_S);
    }
}

// The process is ended first, so that it cannot key again after the lines are lifted.
static void fail(Keyer *keyer, const char *cause) {
    if (keyer_failure(keyer)) {
        return;
    }
    kill_process(keyer);
    double now_s = clock_monotonic_s();
    bool lifted = lines_lift(&keyer->lines, now_s, &(Problem){0});
    if (atomic_load(&keyer->pulse->on_air)) {
        pulse_note_ptt(keyer->pulse, false, now_s);
    }
    const char *own = keyer->pulse->failure.text;
    problem_set(&keyer->failure, "%s; %s", own[0] ? own : cause,
                lifted ? "the key is up" : "check that the transmitter is off");
}

static bool start_process(Keyer *keyer, Problem *problem) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, ends) != 0) {
        return problem_set(problem, "cannot start the keyer process: %s; raise 'ulimit -n'",
                           strerror(errno));
    }
    keyer->socket = ends[0];
    pid_t process = fork();
    if (process == 0) {
        (void)close(ends[0]);
        keyer_process_run(ends[1], &keyer->lines, keyer->settings, keyer->pulse);
        _exit(0);
    }
    int error = errno;
    (void)close(ends[1]);
    keyer->process = process > 0 ? process : 0;
    return process > 0 ||
           problem_set(problem, "cannot start the keyer process: %s; raise the limit on processes",
                       strerror(error));
}

Keyer *keyer_create(const KeyerSettings *settings, Problem *problem) {
    Lines lines;
    if (!lines_open(&lines, settings, problem)) {
        return NULL;
    }
    Keyer *keyer = allocate(1, sizeof *keyer);
    *keyer = (Keyer){.settings = settings,
                     .lines = lines,
                     .pulse = shared_allocate(sizeof(Pulse)),
                     .socket = -1};
    if (!start_process(keyer, problem)) {
        keyer_destroy(keyer);
        return NULL;
    }
    return keyer;
}

void keyer_destroy(Keyer *keyer) {
    if (keyer->socket >= 0) {
        (void)close(keyer->socket);
    }
    await_end(keyer,
              atomic_load(&keyer->pulse->on_air) ? DEATH_WAIT_S : keyer->settings->timeout_s);
    kill_process(keyer);
    lines_close(&keyer->lines, clock_monotonic_s());
    shared_free(keyer->pulse, sizeof(Pulse));
    free(keyer);
}

const KeyerSettings *keyer_settings(const Keyer *keyer) {
    return keyer->settings;
}

int keyer_socket(const Keyer *keyer) {
    return keyer->socket;
}

void keyer_order(Keyer *keyer, const Order *order) {
    Order stamped = *order;
    stamped.given_s = clock_boot_s();
    if (!keyer_failure(keyer) && send(keyer->socket, &stamped, sizeof stamped, MSG_NOSIGNAL) < 0) {
        fail(keyer,
             errno == EAGAIN ? "the keyer process has frozen" : "the keyer process has died");
    }
}

bool keyer_read(Keyer *keyer, KeyerReport *report) {
    if (keyer_failure(keyer)) {
        return false;
    }
    ssize_t length = recv(keyer->socket, report, sizeof *report, 0);
    if (length == 0 || (length < 0 && errno != EAGAIN && errno != EINTR)) {
        fail(keyer, "the keyer process has died");
    }
    return length == sizeof *report;
}

void keyer_tend(Keyer *keyer) {
    keyer_order(keyer, &(Order){.kind = ORDER_HEARTBEAT});
    double now_s = clock_monotonic_s();
    unsigned turns = atomic_load(&keyer->pulse->turns);
    if (turns != keyer->turns_seen) {
        keyer->turns_seen = turns;
        keyer->turned_s = now_s;
    } else if (atomic_load(&keyer->pulse->on_air) &&
               now_s - keyer->turned_s > keyer->settings->timeout_s) {
        fail(keyer, "the keyer process has frozen");
    }
}

const char *keyer_failure(const Keyer *keyer) {
    return keyer->failure.text[0] ? keyer->failure.text : NULL;
}

double keyer_silence_s(const Keyer *keyer) {
    if (atomic_load(&keyer->pulse->on_air)) {
        return 0;
    }
    if (!atomic_load(&keyer->pulse->was_on)) {
        return INFINITY;
    }
    unsigned quiet_ms = atomic_load(&keyer->pulse->quiet_ms);
    return ((unsigned)llround(clock_monotonic_s() * 1e3) - quiet_ms) / 1e3;
}
