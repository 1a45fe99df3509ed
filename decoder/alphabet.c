#include "decoder/alphabet.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

// Weights are mild, so that random groups and calls copy as well as plain language does.
#define FREQUENT 1.0F
#define ORDINARY 0.6F
#define SCARCE 0.3F
#define PUNCTUATION 0.15F
#define PROSIGN 0.06F
#define RARE 0.001F // low enough that noise and run-together letters do not turn into these

#define MIN_WEIGHT 1e-6F
#define MAX_WEIGHT 100.0F

// Where two share a code, both can be sent and the later one is received.
static const Symbol BUILT_IN[] = {
    {"A", ".-", FREQUENT},        {"B", "-...", ORDINARY},      {"C", "-.-.", ORDINARY},
    {"D", "-..", ORDINARY},       {"E", ".", FREQUENT},         {"F", "..-.", ORDINARY},
    {"G", "--.", ORDINARY},       {"H", "....", ORDINARY},      {"I", "..", FREQUENT},
    {"J", ".---", SCARCE},        {"K", "-.-", ORDINARY},       {"L", ".-..", ORDINARY},
    {"M", "--", ORDINARY},        {"N", "-.", FREQUENT},        {"O", "---", FREQUENT},
    {"P", ".--.", ORDINARY},      {"Q", "--.-", ORDINARY},      {"R", ".-.", FREQUENT},
    {"S", "...", FREQUENT},       {"T", "-", FREQUENT},         {"U", "..-", ORDINARY},
    {"V", "...-", SCARCE},        {"W", ".--", ORDINARY},       {"X", "-..-", SCARCE},
    {"Y", "-.--", SCARCE},        {"Z", "--..", SCARCE},        {"0", "-----", SCARCE},
    {"1", ".----", ORDINARY},     {"2", "..---", SCARCE},       {"3", "...--", SCARCE},
    {"4", "....-", SCARCE},       {"5", ".....", ORDINARY},     {"6", "-....", SCARCE},
    {"7", "--...", SCARCE},       {"8", "---..", SCARCE},       {"9", "----.", SCARCE},
    {"/", "-..-.", PUNCTUATION},  {"?", "..--..", PUNCTUATION}, {".", ".-.-.-", PUNCTUATION},
    {",", "--..--", PUNCTUATION}, {"<BT>", "-...-", RARE},      {"=", "-...-", PUNCTUATION},
    {"+", ".-.-.", RARE},         {"<AR>", ".-.-.", PROSIGN},   {"(", "-.--.", RARE},
    {"<KN>", "-.--.", PROSIGN},   {"<VA>", "...-.-", RARE},     {"<SK>", "...-.-", PROSIGN},
    {"<BK>", "-...-.-", PROSIGN}, {"&", ".-...", RARE},         {"<AS>", ".-...", RARE},
    {"<VE>", "...-.", RARE},      {"<SN>", "...-.", RARE},      {"<CT>", "-.-.-", RARE},
    {"<KA>", "-.-.-", RARE},      {"<HH>", "........", RARE},   {"<SOS>", "...---...", RARE},
    {":", "---...", RARE},        {"'", ".----.", RARE},        {"-", "-....-", RARE},
    {")", "-.--.-", RARE},        {"\"", ".-..-.", RARE},       {"@", ".--.-.", RARE},
    {";", "-.-.-.", RARE},        {"!", "-.-.--", RARE},        {"$", "...-..-", RARE},
    {"_", "..--.-", RARE},        {"Ä", ".-.-", RARE},          {"Á", ".--.-", RARE},
    {"Å", ".--.-", RARE},         {"É", "..-..", RARE},         {"Ñ", "--.--", RARE},
    {"Ö", "---.", RARE},          {"Ü", "..--", RARE},          {"CH", "----", RARE},
};

struct Alphabet {
    Symbol received[ALPHABET_MAX_SYMBOLS]; // no two share a code
    size_t received_count;
    Symbol sent[2 * ALPHABET_MAX_SYMBOLS]; // no two share a text; oldest first
    size_t sent_count;
};

// The capital of a Latin, Greek or Cyrillic letter whose two cases both take two bytes.
static unsigned capital_of(unsigned point) {
    bool latin = point >= 0xE0 && point <= 0xFE && point != 0xF7;
    bool greek = point >= 0x3B1 && point <= 0x3C9 && point != 0x3C2;
    if (latin || greek || (point >= 0x430 && point <= 0x44F)) {
        return point - 0x20;
    }
    if (point >= 0x450 && point <= 0x45F) {
        return point - 0x50;
    }
    bool odd_is_small =
        (point >= 0x100 && point <= 0x137 && point != 0x131) || (point >= 0x14A && point <= 0x177);
    bool even_is_small = (point >= 0x139 && point <= 0x148) || (point >= 0x179 && point <= 0x17E);
    return (point % 2 ? odd_is_small : even_is_small) ? point - 1 : point;
}

static bool continues_character(char byte) {
    return ((uint8_t)byte & 0xC0U) == 0x80U;
}

static void capitalise(char *text) {
    for (; *text; text++) {
        unsigned lead = (uint8_t)text[0];
        if (lead >= 'a' && lead <= 'z') {
            text[0] = (char)(lead - 'a' + 'A');
        } else if (lead >= 0xC2 && lead <= 0xDF && continues_character(text[1])) {
            unsigned point = capital_of((lead & 0x1FU) << 6U | ((uint8_t)text[1] & 0x3FU));
            text[0] = (char)(0xC0U | point >> 6U);
            text[1] = (char)(0x80U | (point & 0x3FU));
        }
    }
}

// The bytes in the first character of `text`, or 0 if that is not printable UTF-8.
static size_t character_bytes(const char *text) {
    unsigned lead = (uint8_t)text[0];
    if (lead < 0x80) {
        return lead > ' ' && lead != 0x7F;
    }
    if (lead < 0xC2 || lead > 0xF4) {
        return 0;
    }
    size_t bytes = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    for (size_t i = 1; i < bytes; i++) {
        if (!continues_character(text[i])) {
            return 0;
        }
    }
    unsigned second = (uint8_t)text[1];
    bool overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
    bool no_character = (lead == 0xED && second > 0x9F) || (lead == 0xF4 && second > 0x8F);
    return overlong || no_character ? 0 : bytes;
}

static bool is_printable(const char *text) {
    for (size_t bytes = 0; *text; text += bytes) {
        bytes = character_bytes(text);
        if (bytes == 0) {
            return false;
        }
    }
    return true;
}

static const Symbol *find_sent(const Alphabet *alphabet, const char *text, size_t bytes) {
    for (size_t i = 0; i < alphabet->sent_count && bytes <= SYMBOL_MAX_BYTES; i++) {
        const Symbol *symbol = &alphabet->sent[i];
        if (strncmp(symbol->text, text, bytes) == 0 && symbol->text[bytes] == '\0') {
            return symbol;
        }
    }
    return NULL;
}

// Adds a symbol as the newest, in place of any with its text.
static bool add_sent(Alphabet *alphabet, const Symbol *symbol) {
    const Symbol *old = find_sent(alphabet, symbol->text, strlen(symbol->text));
    if (old) {
        size_t index = (size_t)(old - alphabet->sent);
        alphabet->sent_count--;
        memmove(&alphabet->sent[index], old + 1, (alphabet->sent_count - index) * sizeof(Symbol));
    }
    if (alphabet->sent_count == COUNT_OF(alphabet->sent)) {
        return false;
    }
    alphabet->sent[alphabet->sent_count++] = *symbol;
    return true;
}

// Each code is received as the newest symbol that has it.
static bool choose_received(Alphabet *alphabet) {
    alphabet->received_count = 0;
    for (size_t i = 0; i < alphabet->sent_count; i++) {
        size_t slot = 0;
        while (slot < alphabet->received_count &&
               strcmp(alphabet->received[slot].code, alphabet->sent[i].code) != 0) {
            slot++;
        }
        if (slot == ALPHABET_MAX_SYMBOLS) {
            return false;
        }
        alphabet->received[slot] = alphabet->sent[i];
        alphabet->received_count += slot == alphabet->received_count;
    }
    return true;
}

Alphabet *alphabet_create(void) {
    Alphabet *alphabet = allocate(1, sizeof(Alphabet));
    memcpy(alphabet->sent, BUILT_IN, sizeof(BUILT_IN));
    alphabet->sent_count = COUNT_OF(BUILT_IN);
    choose_received(alphabet);
    return alphabet;
}

void alphabet_destroy(Alphabet *alphabet) {
    free(alphabet);
}

// Moves past the line's next field, and copies it. False if it does not fit.
static bool take_field(const char **line, char *field, size_t size) {
    *line += strspn(*line, " \t\r");
    size_t bytes = strcspn(*line, " \t\r\n");
    if (bytes >= size) {
        return false;
    }
    memcpy(field, *line, bytes);
    field[bytes] = '\0';
    *line += bytes;
    return true;
}

static bool parse_weight(const char *line, float *weight) {
    char field[32];
    if (!take_field(&line, field, sizeof(field))) {
        return false;
    }
    if (field[0] == '\0' || field[0] == '#') {
        *weight = SCARCE;
        return true;
    }
    char *end = NULL;
    *weight = strtof(field, &end);
    line += strspn(line, " \t\r");
    return *end == '\0' && *weight >= MIN_WEIGHT && *weight <= MAX_WEIGHT && strchr("#\n", *line);
}

static bool parse_symbol(const char *line, size_t number, Symbol *symbol, Problem *problem) {
    if (!take_field(&line, symbol->text, sizeof(symbol->text))) {
        return problem_set(problem, "line %zu: the symbol is too long; keep it to %d bytes", number,
                           SYMBOL_MAX_BYTES);
    }
    if (!is_printable(symbol->text)) {
        return problem_set(problem, "line %zu: the symbol is not text; save the file as UTF-8",
                           number);
    }
    capitalise(symbol->text);
    if (!take_field(&line, symbol->code, sizeof(symbol->code)) || symbol->code[0] == '\0' ||
        symbol->code[strspn(symbol->code, ".-")] != '\0') {
        return problem_set(problem,
                           "line %zu: %s has no valid code; follow it with a space and 1 to %d "
                           "dots and dashes, as in \"Ü ..--\"",
                           number, symbol->text, SYMBOL_MAX_ELEMENTS);
    }
    if (!parse_weight(line, &symbol->weight)) {
        return problem_set(problem,
                           "line %zu: what follows the code of %s is not a weight; give one number "
                           "from %f to %g, or nothing",
                           number, symbol->text, (double)MIN_WEIGHT, (double)MAX_WEIGHT);
    }
    return true;
}

static bool add_table(Alphabet *alphabet, const char *table, Problem *problem) {
    static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";
    if (strncmp(table, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0) {
        table += strlen(BYTE_ORDER_MARK);
    }
    for (size_t number = 1; *table; number++) {
        const char *line = table + strspn(table, " \t\r");
        table = line + strcspn(line, "\n");
        table += *table == '\n';
        if (strchr("#\n", *line)) {
            continue;
        }
        Symbol symbol = {0};
        if (!parse_symbol(line, number, &symbol, problem)) {
            return false;
        }
        if (!add_sent(alphabet, &symbol) || !choose_received(alphabet)) {
            return problem_set(problem,
                               "line %zu: the alphabet is full (%d codes or %zu symbols, the "
                               "built-in ones included); remove some lines",
                               number, ALPHABET_MAX_SYMBOLS, COUNT_OF(alphabet->sent));
        }
    }
    return true;
}

bool alphabet_extend(Alphabet *alphabet, const char *table, Problem *problem) {
    Alphabet extended = *alphabet;
    if (!add_table(&extended, table, problem)) {
        return false;
    }
    *alphabet = extended;
    return true;
}

const Symbol *alphabet_symbols(const Alphabet *alphabet, size_t *count) {
    *count = alphabet->received_count;
    return alphabet->received;
}

const Symbol *alphabet_match(const Alphabet *alphabet, const char *text, size_t *length) {
    char start[SYMBOL_MAX_BYTES + sizeof("<>")] = {0};
    memcpy(start, text, strnlen(text, sizeof(start) - 1));
    capitalise(start);

    // Only brackets join characters, so that a word with C and H in it is sent letter by letter.
    const char *close = start[0] == '<' ? strchr(start, '>') : NULL;
    size_t bytes = close ? (size_t)(close - start) + 1 : character_bytes(start);
    const Symbol *symbol = find_sent(alphabet, start, bytes);
    if (close && !symbol) {
        symbol = find_sent(alphabet, start + 1, bytes - 2);
    }
    *length = symbol ? bytes : 0;
    return symbol;
}
