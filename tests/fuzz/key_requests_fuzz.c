// Keying, practice and robot requests, one a line, as far as the key and PTT lines. A line that
// starts with a space comes from a second client.
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/memory.h"
#include "server/keyer/operators/requests.h"
#include "server/keyer/process/schedule.h"
#include "server/network/websocket/requests.h"
#include "server/practice/lesson.h"
#include "server/practice/practice.h"
#include "server/robot/robot.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/fuzz_hub.h"

#define TOKEN "0123456789abcdefghij"

static const double LINE_S = 0.3; // of the keyer's clock, after each request

enum {
    MAX_REPORTS = 4096
};

// The keyer_ functions are linked in place of the real ones, and run the schedule in this process.
struct Keyer {
    Driver driver; // first, so that it can find the rest
    KeyerSettings settings;
    Lines lines;
    Schedule *schedule;
    int always_readable;
    double now_s;
    bool on[LINE_COUNT];
    size_t reports_made;
    size_t reports_read;
    KeyerReport reports[MAX_REPORTS];
};

static bool set_line(Driver *driver, Line line, bool on, double at_s, Problem *problem) {
    (void)at_s, (void)problem;
    Keyer *keyer = (Keyer *)driver;
    keyer->on[line] = on;
    REQUIRE(keyer->on[LINE_PTT] || !keyer->on[LINE_KEY]);
    return true;
}

static void keep_report(const KeyerReport *report, void *context) {
    Keyer *keyer = context;
    keyer->reports[keyer->reports_made++ % MAX_REPORTS] = *report;
}

Keyer *keyer_create(const KeyerSettings *settings, Problem *problem) {
    (void)problem;
    Keyer *keyer = allocate(1, sizeof *keyer);
    keyer->driver.set = set_line;
    keyer->settings = *settings;
    keyer->lines.output = &keyer->driver;
    keyer->schedule = schedule_create(&keyer->settings, &keyer->lines, keep_report, keyer);
    keyer->always_readable = eventfd(1, 0);
    return keyer;
}

void keyer_destroy(Keyer *keyer) {
    schedule_destroy(keyer->schedule);
    (void)close(keyer->always_readable);
    free(keyer);
}

const KeyerSettings *keyer_settings(const Keyer *keyer) {
    return &keyer->settings;
}

int keyer_socket(const Keyer *keyer) {
    return keyer->always_readable;
}

void keyer_order(Keyer *keyer, const Order *order) {
    REQUIRE(isfinite(order->seconds));
    Order shifted = *order;
    shifted.seconds = order->kind == ORDER_EDGE ? keyer->now_s : order->seconds;
    schedule_take(keyer->schedule, &shifted, keyer->now_s);
}

bool keyer_read(Keyer *keyer, KeyerReport *report) {
    if (keyer->reports_read == keyer->reports_made) {
        return false;
    }
    *report = keyer->reports[keyer->reports_read++ % MAX_REPORTS];
    return true;
}

void keyer_tend(Keyer *keyer) {
    (void)keyer;
}

const char *keyer_failure(const Keyer *keyer) {
    (void)keyer;
    return NULL;
}

// So are these, since decoding would take nearly all of the time.
struct Lesson {
    double at_s;
};

Lesson *lesson_create(const Alphabet *alphabet) {
    (void)alphabet;
    return allocate(1, sizeof(Lesson));
}

void lesson_destroy(Lesson *lesson) {
    free(lesson);
}

void lesson_execute(Lesson *lesson, KeyState state) {
    REQUIRE(state.at_s >= lesson->at_s && state.at_s < lesson->at_s + PRACTICE_MAX_STEP_S + 1);
    lesson->at_s = state.at_s;
}

void lesson_take_report(Lesson *lesson, LessonReport *report) {
    *report = (LessonReport){.text_changed = lesson->at_s > 0};
}

static void run_requests(char *text, const Extension *extensions, Keyer *keyer, const Desk *desk) {
    bool has_token = strstr(text, TOKEN) || strchr(text, '\\');
    Client *clients[] = {fuzz_client_create(), fuzz_client_create()};
    for (size_t i = 0; i < COUNT_OF(clients); i++) {
        clients[i]->extensions = extensions;
        clients[i]->peer = (Peer){.address = "::1", .has_origin = true, .confidential = true};
    }
    for (const char *request = NULL; (request = strsep(&text, "\n"));) {
        Client *client = clients[request[0] == ' '];
        requests_execute(client, request, strlen(request));
        REQUIRE(fuzz_client_drain(client) > 0);
        keyer->now_s += LINE_S;
        REQUIRE(schedule_run(keyer->schedule, keyer->now_s, &(Problem){0}));
        (void)uv_run(client->hub->loop, UV_RUN_NOWAIT);
        const Holder *holder = transmitter_holder(desk->transmitter);
        REQUIRE(holder ? has_token && holder->owner == desk->holder
                       : !desk->holder && schedule_is_idle(keyer->schedule));
    }
    for (size_t i = 0; i < COUNT_OF(clients); i++) {
        client_destroy(clients[i]);
    }
    REQUIRE(!keyer->on[LINE_PTT] && schedule_is_idle(keyer->schedule));
}

static void run_extensions(char *text, Keyer *keyer, Desk *desk, const Alphabet *alphabet) {
    uv_loop_t *loop = fuzz_hub()->loop;
    RobotSettings robot_settings = ROBOT_DEFAULTS;
    robot_settings.enabled = true;
    Robot *robot = robot_create(&(RobotSetup){.loop = loop,
                                              .settings = &robot_settings,
                                              .station = &OUTPUT_DEFAULTS,
                                              .keyer = desk->settings,
                                              .transmitter = desk->transmitter,
                                              .alphabet = alphabet,
                                              .log = fuzz_log});
    Practice *practice = practice_create(loop, alphabet);
    Extension rig = {"rig_", key_requests_execute, NULL, desk, robot_extension(robot)};
    Extension key = {"key_", key_requests_execute, desk_forget, desk, &rig};
    practice_extension(practice)->next = &key;
    run_requests(text, practice_extension(practice), keyer, desk);

    robot_close(robot);
    transmitter_close(desk->transmitter);
    do {
        (void)uv_run(loop, UV_RUN_NOWAIT);
    } while (loop->active_reqs.count > 0);
    practice_destroy(practice);
    robot_destroy(robot);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Alphabet *alphabet;
    alphabet = alphabet ? alphabet : alphabet_create();
    KeyerSettings settings = KEYER_DEFAULTS;
    settings.output = "log:edges";
    settings.log = "off";
    settings.token = TOKEN;
    settings.max_key_down_s = 1;
    settings.max_transmit_s = 4;
    settings.timeout_s = 10;
    Problem problem;
    Keyer *keyer = keyer_create(&settings, &problem);
    Desk desk = {.settings = &settings, .jitter.settings = &settings};
    desk.transmitter = transmitter_create(fuzz_hub()->loop, keyer, alphabet, fuzz_log, &problem);
    REQUIRE(desk.transmitter && token_load(&desk.token, &settings, fuzz_log, &problem));
    TransmitterObserver observer = {.notify = desk_on_transmitter, .context = &desk};
    transmitter_observe(desk.transmitter, &observer);

    char *text = fuzz_string(data, size);
    run_extensions(text, keyer, &desk, alphabet);
    free(text);
    free(desk.watchers.clients);
    transmitter_destroy(desk.transmitter);
    keyer_destroy(keyer);
    return 0;
}
