#include "server/synth/words.h"

#include <stdio.h>
#include <string.h>

#include "common/memory.h"

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define FIGURES "0123456789"
#define PICK(random, table) ((table)[random_index(random, COUNT_OF(table))])

enum {
    MIN_CALL_BYTES = 3,
    MAX_PLAIN_CALL_BYTES = 7,
    GROUP_LETTERS = 5,
    PHRASE_GROUPS = 4,
};

static const double POOL_SHARE = 0.8; // about one station in five on the air is in no list

static const char *const PREFIXES[] = {
    "K",  "W",  "N",  "KB", "WA", "AA", "VE", "DL", "DK", "DJ", "G",  "F",  "IK",
    "EA", "OK", "OM", "SP", "HA", "YO", "LZ", "UA", "UR", "SM", "LA", "OH", "OZ",
    "PA", "ON", "OE", "YU", "LY", "JA", "JH", "VK", "ZL", "PY", "LU", "ZS", "9A",
};

static const char *const UNUSUAL_FORMS[] = {"#/P", "#/M", "#/QRP", "#/4", "OH0/#", "F/#", "#/MM"};
static const char *const EVENT_STEMS[] = {"DL75", "OE100", "SP2030", "PA60", "TM24", "LZ140"};

// '#' is a figure from 1 to 9, and '*' the name of a person or a place.
static const char *const SENTENCES[] = {
    "GUD TO MEET U * =",
    "SIGS 5#9 WID SOME QSB",
    "OP * ES LOC NEAR *",
    "RUNNING #0 WATTS TO A LOOP UP 1# M",
    "MY WIRE FELL DOWN IN THE WIND",
    "FOGGY HERE, ONLY # DEGREES",
    "SRI QRM PSE RPT UR TOWN?",
    "FIRST LICENSED IN 19#7 AT *",
    "SOLID COPY * VY NICE FIST",
    "RETIRED # YRS AGO FROM THE RAILWAY.",
    "THE RX IS HOME MADE WID # VALVES",
    "WORKED * ON 40 LAST NIGHT",
    "XYL SAYS DINNER IN #5 MIN HI",
    "WILL SEND MY CARD DIRECT =",
    "JUST BACK FROM A WALK TO *",
    "HW IS THE WEATHER IN *?",
    "TUNER IS AN OLD Z MATCH",
    "KEEP WELL * ES GUD DX",
    "QRN UP TO S# ON 80/160",
    "EXPECT SNOW BY FRIDAY",
};

static const char *const NAMES[] = {
    "ANNA", "BJORN", "CARLOS", "DAVE", "EVA",  "FRITZ",  "HIRO", "IVAN",  "JOE",   "MAX",
    "OLGA", "PAVEL", "YORK",   "GRAZ", "LYON", "QUEBEC", "OSLO", "PERTH", "TULSA", "KOBE",
};

static bool is_plain_call(const char *line, size_t length) {
    return length >= MIN_CALL_BYTES && length <= MAX_PLAIN_CALL_BYTES &&
           strspn(line, LETTERS FIGURES) == length && strspn(line, LETTERS) < length &&
           strchr(LETTERS, line[length - 1]);
}

CallPool words_read_calls(const char *text) {
    CallPool pool = {0};
    size_t capacity = 0;
    while (*text && pool.count < WORDS_MAX_CALLS) {
        size_t length = strcspn(text, "\r\n");
        if (is_plain_call(text, length)) {
            if (pool.count == capacity) {
                capacity = 2 * capacity + 1;
                pool.calls = reallocate(pool.calls, capacity, sizeof *pool.calls);
            }
            (void)snprintf(pool.calls[pool.count++], STATION_CALL_BYTES, "%.*s", (int)length, text);
        }
        text += length + (text[length] != '\0');
    }
    return pool;
}

static void add_suffix(Random *random, char *end) {
    size_t length = 2 + random_index(random, 2);
    for (size_t i = 0; i < length; i++) {
        end[i] = LETTERS[random_index(random, strlen(LETTERS))];
    }
    end[length] = '\0';
}

void words_call(const CallPool *pool, Random *random, char call[STATION_CALL_BYTES]) {
    if (pool->count > 0 && random_chance(random, POOL_SHARE)) {
        memcpy(call, pool->calls[random_index(random, pool->count)], STATION_CALL_BYTES);
        return;
    }
    char *end = stpcpy(call, PICK(random, PREFIXES));
    *end = '1' + random_index(random, 8);
    add_suffix(random, end + 1);
}

void words_unusual_call(Random *random, char call[STATION_CALL_BYTES]) {
    size_t form = random_index(random, COUNT_OF(UNUSUAL_FORMS) + 2);
    if (form >= COUNT_OF(UNUSUAL_FORMS)) {
        add_suffix(random, stpcpy(call, PICK(random, EVENT_STEMS)));
        return;
    }
    char longer[WORDS_PHRASE_BYTES];
    words_fill(UNUSUAL_FORMS[form], call, "", longer);
    (void)snprintf(call, STATION_CALL_BYTES, "%.*s", STATION_CALL_BYTES - 1, longer);
}

void words_sentence(Random *random, char phrase[WORDS_PHRASE_BYTES]) {
    const char figure[] = {'1' + random_index(random, 9), '\0'};
    const char *name = PICK(random, NAMES);
    words_fill(PICK(random, SENTENCES), figure, name, phrase);
}

void words_groups(Random *random, char phrase[WORDS_PHRASE_BYTES]) {
    static const char SYMBOLS[] = LETTERS FIGURES;
    char *end = phrase;
    for (int group = 0; group < PHRASE_GROUPS; group++) {
        for (int i = 0; i < GROUP_LETTERS; i++) {
            *end++ = SYMBOLS[random_index(random, strlen(SYMBOLS))];
        }
        *end++ = ' ';
    }
    end[-1] = '\0';
}

void words_fill(const char *pattern, const char *call, const char *other,
                char phrase[WORDS_PHRASE_BYTES]) {
    size_t used = 0;
    for (; *pattern; pattern++) {
        const char plain[] = {*pattern, '\0'};
        const char *piece = *pattern == '#' ? call : *pattern == '*' ? other : plain;
        for (; *piece && used + 1 < WORDS_PHRASE_BYTES; piece++) {
            phrase[used++] = *piece;
        }
    }
    phrase[used] = '\0';
}
