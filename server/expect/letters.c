#include "server/expect/letters.h"

#include <stdbool.h>

#include "common/memory.h"

enum {
    CASE_STEP = 'a' - 'A',
    MAX_CODE_POINT = 0x10ffff,
    REPLACEMENT = 0xfffd,
};

static bool continues(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

static uint32_t take_letter(const char **text) {
    uint32_t letter = (unsigned char)*(*text)++;
    if (letter < 0x80) {
        return letter;
    }
    int more = letter >= 0xf0 ? 3 : letter >= 0xe0 ? 2 : letter >= 0xc0 ? 1 : -1;
    letter &= 0x7fU >> (more + 1);
    for (; more > 0 && continues(**text); more--) {
        letter = letter << 6 | ((unsigned char)*(*text)++ & 0x3fU);
    }
    return more == 0 && letter <= MAX_CODE_POINT ? letter : REPLACEMENT;
}

// In ASCII, Latin-1, Greek and Cyrillic, the common small letters lie one step above the capitals.
static uint32_t capital(uint32_t letter) {
    bool small =
        (letter >= 'a' && letter <= 'z') || (letter >= U'à' && letter <= U'þ' && letter != U'÷') ||
        (letter >= U'α' && letter <= U'ω' && letter != U'ς') || (letter >= U'а' && letter <= U'я');
    return small ? letter - CASE_STEP : letter;
}

size_t letters_append(Letters *letters, const char *text, size_t limit) {
    size_t left_out = 0;
    while (*text) {
        uint32_t letter = capital(take_letter(&text));
        letter = letter < ' ' ? ' ' : letter;
        if (letter == ' ' && (letters->count == 0 || letters->at[letters->count - 1] == ' ')) {
            continue;
        }
        if (letters->count >= limit) {
            left_out++;
            continue;
        }
        if (letters->count == letters->capacity) {
            letters->capacity = 2 * letters->capacity + 1;
            letters->at = reallocate(letters->at, letters->capacity, sizeof *letters->at);
        }
        letters->at[letters->count++] = letter;
    }
    return left_out;
}

Letters letters_part(const Letters *letters, size_t start, size_t count) {
    if (start >= letters->count) {
        return (Letters){0};
    }
    size_t rest = letters->count - start;
    return (Letters){.at = letters->at + start, .count = count < rest ? count : rest};
}

Letters letters_trimmed(const Letters *letters) {
    bool ends_in_space = letters->count > 0 && letters->at[letters->count - 1] == ' ';
    return letters_part(letters, 0, letters->count - ends_in_space);
}

size_t letters_visible(const char *text) {
    size_t count = 0;
    for (; *text; text++) {
        count += *text != ' ' && !continues(*text);
    }
    return count;
}

void letters_print(const Letters *letters, FILE *out) {
    static const uint32_t LEADS[] = {0, 0xc0, 0xe0, 0xf0};
    for (size_t i = 0; i < letters->count; i++) {
        uint32_t letter = letters->at[i];
        int more = (letter >= 0x80) + (letter >= 0x800) + (letter >= 0x10000);
        (void)fputc((int)(LEADS[more] | letter >> 6 * more), out);
        while (more-- > 0) {
            (void)fputc((int)(0x80 | (letter >> 6 * more & 0x3f)), out);
        }
    }
}
