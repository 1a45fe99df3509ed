// The secret that lets an operator take the key.
#pragma once

#include <stdint.h>

#include "server/keyer/settings.h"
#include "server/system/log_function.h"

enum {
    TOKEN_MIN_BYTES = 20,
    TOKEN_MAX_BYTES = 256,
    TOKEN_FREE_GUESSES = 5,
    TOKEN_GUESS_INTERVAL_MS = 2000,
    TOKEN_GUESSERS = 256, // addresses are hashed into this many allowances
};

typedef struct {
    unsigned char digest[32];             // SHA-256, so that comparing hides the length too
    uint64_t paid_off_ms[TOKEN_GUESSERS]; // when the wrong guesses so far are forgiven
} Token;

// The problem never quotes the token.
bool token_check_strength(const char *text, Problem *problem);

// From the settings, or else from a file in the state folder, which it makes the first time.
bool token_load(Token *token, const KeyerSettings *settings, LogFunction *log, Problem *problem);

bool token_admits(Token *token, const char *guess, const char *address, uint64_t now_ms,
                  Problem *problem);
