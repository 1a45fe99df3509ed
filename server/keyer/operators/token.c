#include "server/keyer/operators/token.h"

#include <errno.h>
#include <fcntl.h>
#include <openssl/crypto.h>
#include <openssl/rand.h>
#include <openssl/sha.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/outputs/state_folder.h"
#include "server/text/text_file.h"

enum {
    MIN_DIFFERENT_BYTES = 8,
    RANDOM_BYTES = 24,
};

static const char SPACES[] = " \t\r\n";

bool token_check_strength(const char *text, Problem *problem) {
    size_t length = strlen(text);
    int different = 0;
    for (size_t i = 0; i < length; i++) {
        different += strchr(text, text[i]) == text + i;
    }
    return (length >= TOKEN_MIN_BYTES && length <= TOKEN_MAX_BYTES &&
            different >= MIN_DIFFERENT_BYTES) ||
           problem_set(problem,
                       "a token needs %d to %d characters, %d of them different; make one with "
                       "'openssl rand -hex 24'",
                       TOKEN_MIN_BYTES, TOKEN_MAX_BYTES, MIN_DIFFERENT_BYTES);
}

static void digest_of(const char *text, unsigned char digest[SHA256_DIGEST_LENGTH]) {
    (void)SHA256((const unsigned char *)text, strlen(text), digest);
}

static bool parse_token(const char *text, void *target, Problem *problem) {
    text += strspn(text, SPACES);
    size_t length = strlen(text);
    while (length > 0 && strchr(SPACES, text[length - 1])) {
        length--;
    }
    char secret[TOKEN_MAX_BYTES + 2];
    (void)snprintf(secret, sizeof secret, "%.*s", (int)length, text);
    digest_of(secret, ((Token *)target)->digest);
    return token_check_strength(secret, problem);
}

static bool make_unless_present(const char *path, Problem *problem) {
    unsigned char random[RANDOM_BYTES];
    if (RAND_bytes(random, sizeof random) != 1) {
        return problem_set(problem, "cannot make a random token; give one with --keyer-token-file");
    }
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file < 0 && errno == EEXIST) {
        return true;
    }
    bool written = file >= 0;
    for (size_t i = 0; written && i < sizeof random; i++) {
        written = dprintf(file, "%02x%s", random[i], i + 1 == sizeof random ? "\n" : "") > 0;
    }
    if (!written) {
        problem_set(problem, "cannot write %s: %s; give a token with --keyer-token-file", path,
                    strerror(errno));
    }
    if (file >= 0) {
        (void)close(file);
    }
    return written;
}

bool token_load(Token *token, const KeyerSettings *settings, LogFunction *log, Problem *problem) {
    *token = (Token){0};
    if (settings->token) {
        return parse_token(settings->token, token, problem);
    }
    if (settings->token_file) {
        return text_file_parse(settings->token_file, parse_token, token, problem);
    }
    char path[PATH_MAX];
    if (!state_folder_path("keyer-token", path, problem) || !make_unless_present(path, problem)) {
        return false;
    }
    log("the token for keying is in %s", path);
    return text_file_parse(path, parse_token, token, problem);
}

bool token_admits(Token *token, const char *guess, const char *address, uint64_t now_ms,
                  Problem *problem) {
    unsigned char digest[SHA256_DIGEST_LENGTH];
    digest_of(address, digest);
    uint64_t *paid_off_ms = &token->paid_off_ms[digest[0] % TOKEN_GUESSERS];
    uint64_t debt_ms = *paid_off_ms > now_ms ? *paid_off_ms - now_ms : 0;
    if (debt_ms > (uint64_t)(TOKEN_FREE_GUESSES - 1) * TOKEN_GUESS_INTERVAL_MS) {
        return problem_set(problem, "too many wrong tokens; try again in %d s",
                           TOKEN_GUESS_INTERVAL_MS / 1000);
    }
    digest_of(guess, digest);
    if (CRYPTO_memcmp(digest, token->digest, sizeof digest) == 0) {
        return true;
    }
    *paid_off_ms = now_ms + debt_ms + TOKEN_GUESS_INTERVAL_MS;
    return problem_set(problem, "that is not the token; the station's owner has it, by default in "
                                "the file that Brass names as it starts");
}
