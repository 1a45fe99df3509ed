// The long form of a reply from Hamlib's rigctld, which a plus sign before the command asks for.
#pragma once

#include <stdbool.h>

typedef enum {
    RIGCTLD_INCOMPLETE, // its last line, "RPRT status", has not come yet
    RIGCTLD_DONE,
    RIGCTLD_UNSUPPORTED, // the rig has no such function
    RIGCTLD_FAILED,
} RigctldOutcome;

typedef struct {
    RigctldOutcome outcome;
    double freq_hz; // 0 if it is absent or absurd
    bool has_split; // it says whether split is on
    bool split;
} RigctldReply;

RigctldReply rigctld_parse(const char *text);
