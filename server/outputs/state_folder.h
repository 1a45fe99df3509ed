// Where Brass keeps what it must remember between runs.
#pragma once

#include <limits.h>

#include "common/problem.h"

// The path of a file in that folder, which it makes if need be: systemd's $STATE_DIRECTORY, or else
// $XDG_STATE_HOME/brass, or else ~/.local/state/brass.
bool state_folder_path(const char *name, char path[PATH_MAX], Problem *problem);
