// Runs the dialogue on the loop: joins it to the clock, a receiver's text, the key and the logbook.
#pragma once

#include "server/network/websocket/watchers.h"
#include "server/robot/logbook.h"
#include "server/robot/plan.h"
#include "server/robot/simulated/demo_partner.h"

typedef struct {
    Subscriber subscriber; // first, so that the hub's callback can find the rest
    RobotSetup setup;
    DemoPartner *partner; // may be NULL
    Watchers watchers;
    Logbook logbook;
    uv_timer_t timer;

    Client *owner; // NULL while it is idle
    RobotPlan plan;
    Dialogue dialogue;
    double sent_at_s; // when text that bypasses the keyer ends
    Problem message;  // why it is idle; may be empty
    Stage shown_stage;
    char shown_call[DETAIL_BYTES];
    char word[EVENT_TEXT_BYTES * 2]; // received, and not yet shown
    uint32_t word_channel;
} RobotRun;

// Takes a zeroed run, which must not move.
void run_prepare(RobotRun *run, const RobotSetup *setup);

// While it is idle.
bool run_start(RobotRun *run, Client *owner, const RobotPlan *plan, Problem *problem);
void run_confirm(RobotRun *run);

// Stops sending at once. It does nothing while idle.
void run_stop(RobotRun *run, const char *why);

// Its context is the run.
void run_on_transmitter(const TransmitterEvent *event, void *context);

// A `robot_state` message.
json_t *run_state_json(const RobotRun *run);
