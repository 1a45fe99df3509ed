#include "decoder/spotter/lexicon.h"

#include <string.h>

#include "decoder/spotter/call_form.h"

// A word's share of all words. A likelier one is found in worse copy, and takes more from calls.
#define EVERY_OVER 0.05F
#define COMMON 0.008F
#define OCCASIONAL 0.001F

typedef struct {
    const char *texts; // all of one length, parted by spaces
    WordKind kind;
    float share;
} Entry;

enum {
    MAX_ENTRIES = 14
};

// By length.
static const Entry ENTRIES[LEXICON_MAX_LENGTH + 1][MAX_ENTRIES] = {
    [1] = {{"K +", WORD_CLOSE, 0.03F},
           {"?", WORD_QUERY, COMMON},
           {"R", WORD_REPORT, COMMON},
           {"=", WORD_PLAIN, COMMON}},
    [2] = {{"CQ", WORD_CQ, 2 * EVERY_OVER},
           {"DE", WORD_DE, EVERY_OVER},
           {"TU", WORD_THANKS, EVERY_OVER},
           {"UP", WORD_UP, COMMON / 2},
           {"DX", WORD_TARGET, COMMON},
           {"FD SS NA EU AS JA WW FF QP", WORD_TARGET, OCCASIONAL / 2},
           {"UR GM GA GE NR", WORD_REPORT, COMMON / 4},
           {"BK KN AR SK", WORD_CLOSE, OCCASIONAL},
           {"73", WORD_THANKS, COMMON},
           {"ES OM FB HR OP DR HW WX IS OK", WORD_PLAIN, OCCASIONAL}},
    [3] = {{"5NN", WORD_REPORT, EVERY_OVER},
           {"QRZ", WORD_CQ, COMMON / 2},
           {"CWT SST MST WPX", WORD_ACTIVITY, COMMON / 4},
           {"QRP WAE SAC", WORD_TARGET, OCCASIONAL / 4},
           {"RST ENN TNX TKS", WORD_REPORT, OCCASIONAL},
           {"PSE", WORD_CLOSE, COMMON},
           {"AGN", WORD_QUERY, OCCASIONAL},
           {"VVV", WORD_TUNING, COMMON / 2},
           {"BCN", WORD_BEACON, OCCASIONAL},
           {"UP1 UP2", WORD_UP, OCCASIONAL},
           {"FER QTH QSO QSL RIG ANT PWR THE AND", WORD_PLAIN, OCCASIONAL}},
    [4] = {{"TEST", WORD_ACTIVITY, EVERY_OVER},
           {"POTA SOTA WWFF IOTA SKCC NAQP", WORD_ACTIVITY, OCCASIONAL},
           {"CQCQ CQDE CQDX", WORD_CQ, COMMON / 2},
           {"NAME", WORD_PLAIN, OCCASIONAL}},
    [6] = {{"BEACON", WORD_BEACON, OCCASIONAL}},
    [7] = {{"CONTEST", WORD_ACTIVITY, OCCASIONAL}},
};

// With both ends wrong, or more than half, or more than two letters, it is some other word.
static float chance_of_text(const Spelling *spelling, const char *text, const Glyph *glyphs,
                            size_t count) {
    if (text[0] != glyphs[0].character && text[count - 1] != glyphs[count - 1].character) {
        return 0;
    }
    size_t wrong = 0;
    for (size_t i = 0; i < count; i++) {
        wrong += text[i] != glyphs[i].character;
    }
    if (wrong > count / 2 || wrong > 2) {
        return 0;
    }
    float chance = 1;
    for (size_t i = 0; i < count; i++) {
        int index = character_index(text[i]);
        chance *= index < 0 ? 1 : glyph_chance(spelling, &glyphs[i], index);
    }
    return chance;
}

// Each character of the pattern is the highest that may stand there, among figures or letters.
static bool fits_pattern(const char *pattern, const Glyph *glyphs, size_t count) {
    if (strlen(pattern) != count) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        char c = glyphs[i].character;
        if (c > pattern[i] || c < (is_figure(pattern[i]) ? '0' : 'A')) {
            return false;
        }
    }
    return true;
}

// 579 or 57N.
static bool is_report(const Glyph *glyphs, size_t count) {
    return count == 3 && fits_pattern("59", glyphs, 2) && glyphs[0].character >= '3' &&
           (glyphs[2].character == '9' || glyphs[2].character == 'N');
}

static Meaning look_up_pattern(const Glyph *glyphs, size_t count) {
    if (is_report(glyphs, count)) {
        return (Meaning){WORD_REPORT, OCCASIONAL};
    }
    if (fits_pattern("RR99", glyphs, count)) {
        return (Meaning){WORD_LOCATOR, COMMON / (18 * 18 * 100)};
    }
    if (fits_pattern("RR99XX", glyphs, count)) {
        return (Meaning){WORD_LOCATOR, COMMON / (18 * 18 * 100 * 24 * 24)};
    }
    return (Meaning){WORD_UNKNOWN, 0};
}

Meaning lexicon_look_up(const Spelling *spelling, const Glyph *glyphs, size_t count) {
    if (count > LEXICON_MAX_LENGTH) {
        return (Meaning){WORD_UNKNOWN, 0};
    }
    Meaning best = look_up_pattern(glyphs, count);
    for (const Entry *entry = ENTRIES[count]; entry->texts; entry++) {
        for (const char *text = entry->texts;; text += count + 1) {
            float chance = entry->share * chance_of_text(spelling, text, glyphs, count);
            if (chance > best.chance) {
                best = (Meaning){entry->kind, chance};
            }
            if (text[count] == '\0') {
                break;
            }
        }
    }
    return best;
}
