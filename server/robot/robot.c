#include "server/robot/robot.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/json_text.h"
#include "server/robot/run.h"

struct Robot {
    RobotRun run;
    Extension extension;
    TransmitterObserver observer;
};

static bool start(RobotRun *run, Client *client, const json_t *request, Problem *problem) {
    RobotPlan plan;
    if (!robot_plan(&run->setup, client, request, &plan, problem)) {
        return false;
    }
    // Anyone may start a simulated contact, so it must not keep the holder waiting.
    if (plan.keyed && !run->plan.keyed) {
        run_stop(run, "the holder of the key has started the robot");
    }
    return run->owner ? problem_set(problem, "the robot is running already; wait, or stop it first")
                      : run_start(run, client, &plan, problem);
}

static bool execute(Client *client, const json_t *request, void *context, Problem *problem) {
    RobotRun *run = context;
    const char *type = json_get_text(request, "type");
    if (strcmp(type, "robot_watch") == 0) {
        watchers_add(&run->watchers, client);
        client_send(client, run_state_json(run));
        return true;
    }
    if (!run->setup.settings->enabled) {
        return problem_set(problem, "the robot is off; start the server with --robot");
    }
    if (strcmp(type, "robot_start") == 0) {
        return start(run, client, request, problem);
    }
    bool stops = strcmp(type, "robot_stop") == 0;
    if (!stops && strcmp(type, "robot_confirm") != 0) {
        return problem_set(problem,
                           "type must be robot_watch, robot_start, robot_confirm or robot_stop");
    }
    if (!run->owner) {
        return stops || problem_set(problem, "the robot is not running; send robot_start");
    }
    if (run->owner != client) {
        return problem_set(problem, "someone else has started the robot; only they can do that");
    }
    if (stops) {
        run_stop(run, "stopped by the operator");
    } else {
        run_confirm(run);
    }
    return true;
}

static void forget(Client *client, void *context) {
    RobotRun *run = context;
    watchers_remove(&run->watchers, client);
    if (run->owner == client) {
        run_stop(run, "its operator has left");
    }
}

Robot *robot_create(const RobotSetup *setup) {
    Robot *robot = allocate(1, sizeof *robot);
    RobotRun *run = &robot->run;
    run_prepare(run, setup);
    if (setup->demo && (setup->settings->enabled || robot_keyer_is_dry(setup))) {
        run->partner = demo_partner_create(setup->demo, setup->alphabet);
        setup->log("%s: a simulated station answers on %.1f kHz", setup->demo->info.name,
                   DEMO_PARTNER_HZ / 1e3);
    }
    robot->extension =
        (Extension){.prefix = "robot_", .execute = execute, .forget = forget, .context = run};
    robot->observer = (TransmitterObserver){.notify = run_on_transmitter, .context = run};
    if (setup->transmitter) {
        transmitter_observe(setup->transmitter, &robot->observer);
    }
    return robot;
}

Extension *robot_extension(Robot *robot) {
    return &robot->extension;
}

void robot_close(Robot *robot) {
    run_stop(&robot->run, stop_message(STOP_SHUTDOWN));
    if (robot->run.setup.transmitter) {
        transmitter_unobserve(&robot->observer);
    }
    uv_close((uv_handle_t *)&robot->run.timer, NULL);
}

void robot_destroy(Robot *robot) {
    if (robot->run.partner) {
        demo_partner_destroy(robot->run.partner);
    }
    free(robot->run.watchers.clients);
    free(robot);
}
