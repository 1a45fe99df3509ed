// Decides whether a `robot_start` may go ahead, and on what terms.
#pragma once

#include "server/robot/dialogue.h"
#include "server/robot/robot.h"

typedef struct {
    DialogueSetup dialogue;
    const ReceiverStatus *receiver;
    double rig_hz;  // 0 without a rig
    bool keyed;     // it sends through the transmitter, not straight to the simulated station
    bool simulated; // nothing reaches the air, and so nothing is logged
} RobotPlan;

bool robot_plan(const RobotSetup *setup, Client *client, const json_t *request, RobotPlan *plan,
                Problem *problem);

// Whether the keyer is a `log:FILE`, which drives no radio.
bool robot_keyer_is_dry(const RobotSetup *setup);
