// Sends one text at real time, and returns when it is done: the heart of `brass send`.
#pragma once

#include "decoder/alphabet.h"
#include "server/keyer/settings.h"
#include "server/system/log_function.h"

// The text must have been checked. False if it was cut short, by a signal too.
bool sender_run(const KeyerSettings *settings, const Alphabet *alphabet, const char *text,
                LogFunction *log, Problem *problem);
