// The QSO robot in a server: its `robot_` requests, and the demo's simulated station.
#pragma once

#include "server/keyer/rig/rig.h"
#include "server/outputs/outputs.h"
#include "server/robot/settings.h"
#include "server/sources/source.h"

// Everything here must outlive the robot.
typedef struct {
    uv_loop_t *loop;
    const RobotSettings *settings;
    const OutputSettings *station; // for its call, name and QTH
    const KeyerSettings *keyer;
    Transmitter *transmitter; // NULL if transmit is off
    const Rig *rig;           // may be NULL
    Source *demo;             // the demo band, if a receiver plays it; else NULL
    const Alphabet *alphabet;
    LogFunction *log;
} RobotSetup;

typedef struct Robot Robot;

// Before any signal thread starts. Create it even if it is not enabled, which clients are told.
Robot *robot_create(const RobotSetup *setup);
Extension *robot_extension(Robot *robot);

// Before the outputs stop. Let the loop run out, and destroy the outputs, before robot_destroy().
void robot_close(Robot *robot);
void robot_destroy(Robot *robot);
