// How the output settings say "none".
#pragma once

#include "server/outputs/outputs.h"

bool setting_is_set(const char *text);
bool setting_is_off(const char *text);
