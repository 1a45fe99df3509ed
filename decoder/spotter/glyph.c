#include "decoder/spotter/glyph.h"

#include <math.h>
#include <string.h>

#include "common/memory.h"
#include "common/simd.h"
#include "decoder/spotter/call_form.h"

// A decoder is sometimes sure and wrong, more so on weak letters. Higher needs more repeats.
#define STRONG_DOUBT 0.004F
#define WEAK_DOUBT 0.08F
// The same for a whole letter that fades out unseen.
#define STRONG_LOSS 0.004F
#define WEAK_LOSS 0.12F
// Between these a letter goes from weak to strong.
#define WEAK_DB 2.0F
#define STRONG_DB 18.0F

// Higher takes more damaged calls for plain words.
#define CLEAR_DOUBT 0.15F

// What one wrong element costs a confusion. Lower trusts near misses more than far ones.
#define ELEMENT_ERROR 0.12F
// Each element that a fade takes off an end of a letter; fades last longer than one element.
#define ELEMENT_FADE 0.45F
// Keeps every confusion possible, as under a static crash or another station.
#define ANY_CONFUSION 0.004F

// A letter falls into two at any one place this often, against being misread.
#define SPLIT_SHARE 0.15F
// Of the doubt about a short letter, this much is that it is noise; a fifth of it for long ones.
#define SPURIOUS_SHARE 0.4F

// How often words run together, and a word falls apart. Higher mends more, and invents more.
#define RUN_TOGETHER 0.004F
#define HESITATION 0.015F
#define HESITATION_AT_SLASH 0.3F
#define WORD_ENDS_AT_SLASH 0.1F
#define LONGEST_HESITATION_DITS 12

enum {
    MAX_ELEMENTS = 6
};

static int element_count(unsigned code) {
    return code ? 31 - __builtin_clz(code) : MAX_ELEMENTS + 1;
}

static uint8_t pack_code(const char *elements) {
    unsigned code = 1;
    for (; *elements && code < CODE_COUNT; elements++) {
        code = 2 * code + (*elements == '-');
    }
    return code < CODE_COUNT ? (uint8_t)code : 0;
}

static int element_distance(unsigned a, unsigned b) {
    int row[MAX_ELEMENTS + 1] = {0};
    int b_count = element_count(b);
    for (int j = 0; j <= b_count; j++) {
        row[j] = j;
    }
    for (; a > 1; a /= 2) {
        int diagonal = row[0]++;
        for (int j = 1; j <= b_count; j++) {
            int changed = diagonal + (int)((a ^ b >> (j - 1)) & 1U);
            diagonal = row[j];
            row[j] = min_int(changed, min_int(row[j], row[j - 1]) + 1);
        }
    }
    return row[b_count];
}

static bool starts_with(unsigned code, unsigned part) {
    int extra = element_count(code) - element_count(part);
    return extra >= 0 && code >> extra == part;
}

static bool ends_with(unsigned code, unsigned part) {
    unsigned lead = 1U << element_count(part);
    return code >= lead && (code & (lead - 1)) == part - lead;
}

static float confusion_weight(unsigned read, unsigned sent) {
    if (read == sent) {
        return 0;
    }
    if (read <= 1) {
        return ANY_CONFUSION;
    }
    float weight = ANY_CONFUSION + powf(ELEMENT_ERROR, (float)element_distance(read, sent));
    if (starts_with(sent, read) || ends_with(sent, read)) {
        weight += powf(ELEMENT_FADE, (float)(1 + element_count(sent) - element_count(read)));
    }
    return weight;
}

static uint8_t built_in_code(const Alphabet *alphabet, const char *text) {
    size_t length = 0;
    return pack_code(alphabet_match(alphabet, text, &length)->code);
}

void spelling_init(Spelling *spelling) {
    static const struct {
        const char *text;
        char mark;
    } MARKS[] = {{"<AR>", MARK_CLOSE}, {"<KN>", MARK_CLOSE}, {"<SK>", MARK_CLOSE},
                 {"=", MARK_BREAK},    {".", MARK_BREAK},    {",", MARK_BREAK},
                 {"?", MARK_QUERY}};
    *spelling = (Spelling){0};
    memset(spelling->characters, MARK_OTHER, sizeof(spelling->characters));
    Alphabet *alphabet = alphabet_create();
    for (size_t i = 0; i < COUNT_OF(MARKS); i++) {
        spelling->characters[built_in_code(alphabet, MARKS[i].text)] = MARKS[i].mark;
    }
    for (int i = 0; i < CHARACTER_COUNT; i++) {
        spelling->codes[i] = built_in_code(alphabet, (char[]){CALL_CHARACTERS[i], '\0'});
        spelling->characters[spelling->codes[i]] = CALL_CHARACTERS[i];
    }
    alphabet_destroy(alphabet);

    for (unsigned read = 0; read < CODE_COUNT; read++) {
        float *row = spelling->confusions[read];
        float total = 0;
        for (int i = 0; i < CHARACTER_COUNT; i++) {
            row[i] = confusion_weight(read, spelling->codes[i]);
            total += row[i];
        }
        for (int i = 0; i < CHARACTER_COUNT; i++) {
            row[i] /= total;
        }
    }
}

int character_index(char character) {
    if (is_letter(character)) {
        return character - 'A';
    }
    if (is_figure(character)) {
        return 'Z' - 'A' + 1 + character - '0';
    }
    return character == '/' ? CHARACTER_COUNT - 1 : -1;
}

// Calls are Latin whatever a user's table makes of their codes.
static uint8_t code_of(const Spelling *spelling, const Symbol *symbol) {
    int index = symbol->text[1] ? -1 : character_index(symbol->text[0]);
    return index >= 0 ? spelling->codes[index] : pack_code(symbol->code);
}

static uint8_t pack_chance(float chance) {
    return (uint8_t)nearest_int(UINT8_MAX * clamp(chance, 0, 1));
}

static float unpack_chance(int chance) {
    return (float)chance * (1.0F / UINT8_MAX);
}

Glyph glyph_from_letter(const Spelling *spelling, const Letter *letter, float gap_dits) {
    Glyph glyph = {
        .codes = {code_of(spelling, letter->symbol)},
        .chances = {pack_chance(letter->confidence)},
        .space_chance = pack_chance(letter->space_probability),
        .gap_dits = (uint8_t)nearest_int(clamp(gap_dits, 0, UINT8_MAX)),
        .snr_db = (int8_t)clamp(letter->snr_db, INT8_MIN, INT8_MAX),
    };
    bool breaks = strcmp(letter->symbol->text, "<BK>") == 0;
    glyph.character = (char)(breaks ? MARK_CLOSE : spelling->characters[glyph.codes[0]]);
    int left = UINT8_MAX - glyph.chances[0];
    for (int i = 0; i < LETTER_ALTERNATIVES; i++) {
        const Alternative *other = &letter->alternatives[i];
        if (other->symbol) {
            glyph.codes[i + 1] = code_of(spelling, other->symbol);
            glyph.chances[i + 1] = (uint8_t)min_int(pack_chance(other->probability), left);
            left -= glyph.chances[i + 1];
        }
    }
    return glyph;
}

static float by_strength(const Glyph *glyph, float weak, float strong) {
    float weakness = clamp((STRONG_DB - (float)glyph->snr_db) / (STRONG_DB - WEAK_DB), 0, 1);
    return strong + (weak - strong) * weakness * weakness;
}

static float trust(const Glyph *glyph) {
    return 1 - by_strength(glyph, WEAK_DOUBT, STRONG_DOUBT);
}

// The chance that none of the decoder's readings is right.
static float unnamed_chance(const Glyph *glyph) {
    int named = 0;
    for (int i = 0; i < GLYPH_READINGS; i++) {
        named += glyph->chances[i];
    }
    return 1 - trust(glyph) * unpack_chance(named);
}

static float doubt(const Glyph *glyph) {
    return 1 - trust(glyph) * unpack_chance(glyph->chances[0]);
}

bool glyph_is_clear(const Glyph *glyph) {
    return doubt(glyph) < CLEAR_DOUBT;
}

float glyph_chance(const Spelling *spelling, const Glyph *glyph, int index) {
    float chance = unnamed_chance(glyph) * spelling->confusions[glyph->codes[0]][index];
    for (int i = 0; i < GLYPH_READINGS; i++) {
        if (glyph->codes[i] == spelling->codes[index]) {
            chance += trust(glyph) * unpack_chance(glyph->chances[i]);
        }
    }
    return chance;
}

void glyph_chances(const Spelling *spelling, const Glyph *glyph, float chances[CHARACTER_SLOTS]) {
    float unnamed = unnamed_chance(glyph);
    for (int i = 0; i < CHARACTER_SLOTS; i++) {
        chances[i] = unnamed * spelling->confusions[glyph->codes[0]][i];
    }
    for (int i = 0; i < GLYPH_READINGS; i++) {
        int index = character_index(spelling->characters[glyph->codes[i]]);
        if (index >= 0) {
            chances[index] += trust(glyph) * unpack_chance(glyph->chances[i]);
        }
    }
}

void glyph_split_chances(const Spelling *spelling, const Glyph *first, const Glyph *second,
                         float chances[CHARACTER_SLOTS]) {
    memset(chances, 0, CHARACTER_SLOTS * sizeof(float));
    int heard = element_count(first->codes[0]) + element_count(second->codes[0]);
    if (heard > MAX_ELEMENTS) {
        return;
    }
    float chance = SPLIT_SHARE * larger(doubt(first), doubt(second));
    for (int i = 0; i < CHARACTER_COUNT; i++) {
        unsigned code = spelling->codes[i];
        int lost = element_count(code) - heard;
        // A lost dit leaves a gap of three dits and a lost dah one of five; timing is loose.
        bool fits = lost >= 0 && second->gap_dits >= 2 * lost && second->gap_dits <= 4 + 4 * lost;
        if (fits && starts_with(code, first->codes[0]) && ends_with(code, second->codes[0])) {
            chances[i] = chance;
        }
    }
}

float glyph_share(const Glyph *glyph) {
    static const float BY_ELEMENTS[] = {0.01F, 0.09F, 0.045F, 0.025F, 0.018F, 0.015F, 0.01F, 0.01F};
    return BY_ELEMENTS[element_count(glyph->codes[0])];
}

bool glyph_is_dits(const Glyph *glyph) {
    return __builtin_popcount(glyph->codes[0]) == 1;
}

float glyph_spurious_chance(const Glyph *glyph) {
    return doubt(glyph) * SPURIOUS_SHARE * (element_count(glyph->codes[0]) <= 2 ? 1 : 0.2F);
}

float glyph_loss_chance(const Glyph *glyph) {
    return by_strength(glyph, WEAK_LOSS, STRONG_LOSS);
}

static bool is_at_slash(const Glyph *before, const Glyph *after) {
    return before->character == '/' || after->character == '/';
}

float gap_parts(const Glyph *before, const Glyph *after) {
    float parts = larger(unpack_chance(after->space_chance), RUN_TOGETHER);
    return parts * (is_at_slash(before, after) ? WORD_ENDS_AT_SLASH : 1);
}

float gap_joins(const Glyph *before, const Glyph *after) {
    float least = is_at_slash(before, after) ? HESITATION_AT_SLASH : HESITATION;
    if (after->gap_dits > LONGEST_HESITATION_DITS) {
        least *= least;
    }
    return larger(1 - unpack_chance(after->space_chance), least);
}
