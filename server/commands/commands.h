// The subcommands. Each takes its own name as argv[0], and returns the exit status.
#pragma once

#include "server/system/exit_status.h"

int check_config_command(int argc, char **argv);
int devices_command(int argc, char **argv);
int replay_command(int argc, char **argv);
int send_command(int argc, char **argv);
int serve_command(int argc, char **argv);
int synth_command(int argc, char **argv);
