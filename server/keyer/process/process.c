#include "server/keyer/process/process.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/memory.h"
#include "server/keyer/process/orders.h"
#include "server/keyer/process/schedule.h"
#include "server/system/clock.h"

static const double LONGEST_SLEEP_S = 0.02; // a tone and a WinKeyer need tending this often

enum {
    REAL_TIME_PRIORITY = 10,
    MAX_ORDERS_AT_ONCE = 64, // so that a flood cannot hold up an edge
};

static volatile sig_atomic_t signalled;

typedef struct {
    int socket;
    Pulse *pulse;
    Schedule *schedule;
    double timeout_s;
    double heard_s;
    bool deaf_parent; // a report did not get through
} Process;

static void on_signal(int number) {
    (void)number;
    signalled = true;
}

// Ctrl-Z, or a kill aimed at the parent's group or name, must leave this process to lift the key.
static void stand_apart(void) {
    (void)setpgid(0, 0);
    (void)prctl(PR_SET_NAME, "cw-keyer");
    const int ending[] = {SIGTERM, SIGINT, SIGHUP, SIGQUIT};
    for (size_t i = 0; i < COUNT_OF(ending); i++) {
        (void)sigaction(ending[i], &(struct sigaction){.sa_handler = on_signal}, NULL);
    }
    const int ignored[] = {SIGTSTP, SIGTTOU, SIGPIPE, SIGXFSZ};
    for (size_t i = 0; i < COUNT_OF(ignored); i++) {
        (void)signal(ignored[i], SIG_IGN);
    }
    // Few users may have real-time priority; the others keep the ordinary one.
    (void)sched_setscheduler(0, SCHED_FIFO,
                             &(struct sched_param){.sched_priority = REAL_TIME_PRIORITY});
    (void)prctl(PR_SET_TIMERSLACK, 1UL);
}

void pulse_note_ptt(Pulse *pulse, bool on, double at_s) {
    atomic_store(&pulse->quiet_ms, (unsigned)llround(floor(at_s * 1e3)));
    atomic_store(&pulse->on_air, on);
    atomic_store(&pulse->was_on, true);
}

static void pass_on(const KeyerReport *report, void *context) {
    Process *process = context;
    if (report->kind == REPORT_PTT) {
        pulse_note_ptt(process->pulse, report->on, report->at_s);
    }
    process->deaf_parent |= send(process->socket, report, sizeof *report,
                                 MSG_DONTWAIT | MSG_NOSIGNAL) != sizeof *report;
}

// False once the parent has gone.
static bool take_orders(Process *process, double now_s) {
    for (int i = 0; i < MAX_ORDERS_AT_ONCE; i++) {
        Order order;
        ssize_t length = recv(process->socket, &order, sizeof order, MSG_DONTWAIT);
        if (length != sizeof order) {
            return length < 0 && (errno == EAGAIN || errno == EINTR);
        }
        process->heard_s = clock_monotonic_s(); // never earlier than the parent takes it to be
        // A stop that has waited too would undo the trip that this process made as it thawed.
        if (clock_boot_s() - order.given_s > process->timeout_s) {
            schedule_trip(process->schedule, STOP_STALLED, now_s);
        }
        schedule_take(process->schedule, &order, now_s);
    }
    return true;
}

// Each wait is worked out afresh from an absolute time, so lateness never adds up.
static void sleep_until(int socket, double due_s) {
    double wait_s = fmax(0, fmin(due_s - clock_monotonic_s(), LONGEST_SLEEP_S));
    struct timespec wait = clock_timespec(wait_s);
    (void)ppoll(&(struct pollfd){.fd = socket, .events = POLLIN}, 1, &wait, NULL);
}

void keyer_process_run(int socket, const Lines *lines, const KeyerSettings *settings,
                       Pulse *pulse) {
    stand_apart();
    Process process = {.socket = socket, .pulse = pulse, .timeout_s = settings->timeout_s};
    Schedule *schedule = process.schedule = schedule_create(settings, lines, pass_on, &process);
    double woke_s = clock_boot_s();
    while (!signalled && !process.deaf_parent) {
        double now_s = clock_monotonic_s();
        atomic_fetch_add(&pulse->turns, 1);
        // After this process or the machine has stood still, what it has in hand is stale.
        double last_woke_s = woke_s;
        woke_s = clock_boot_s();
        if (woke_s - last_woke_s > settings->timeout_s) {
            schedule_trip(schedule, STOP_STALLED, now_s);
        }
        if (!take_orders(&process, now_s)) {
            break;
        }
        if (!schedule_is_idle(schedule) && now_s - process.heard_s > settings->timeout_s) {
            schedule_trip(schedule, STOP_STALLED, now_s);
        }
        if (!schedule_run(schedule, now_s, &pulse->failure)) {
            break;
        }
        sleep_until(socket, schedule_due_s(schedule));
    }
    (void)lines_lift(lines, clock_monotonic_s(), &(Problem){0});
    schedule_destroy(schedule);
}
