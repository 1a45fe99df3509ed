// What can be set about the robot.
#pragma once

#include <stdbool.h>

typedef struct {
    bool enabled;
    const char *log;   // the ADIF file; NULL: in the state folder
    double freq_hz;    // where it listens if a request names no frequency; 0: the rig's
    double presence_s; // within which the control operator must confirm, again and again
    double listen_s;   // for an answer to begin
    int max_calls;     // unanswered CQs in a row
} RobotSettings;

#define ROBOT_DEFAULTS ((RobotSettings){.presence_s = 120, .listen_s = 6, .max_calls = 5})
