#include "server/robot/copy.h"

#include <stdio.h>
#include <string.h>

#include "decoder/spotter/call_distance.h"
#include "decoder/spotter/call_form.h"
#include "decoder/spotter/call_list.h"

// Lists of words, each with a space on both sides.
static const char *const KEYWORDS[DETAIL_COUNT] = {
    [DETAIL_CALL] = " CALL CL ",
    [DETAIL_RST] = " RST RPRT ",
    [DETAIL_NAME] = " NAME OP ",
    [DETAIL_QTH] = " QTH ",
};
static const char FILLERS[] = " IS HR HERE IN NR NEAR MY UR R RR ";
static const char AGAIN[] = " AGN RPT AGAIN ? ";
static const char ENDINGS[] =
    " ES AND HW BK K KN AR SK DE UR MY RIG ANT WX PWR TNX TKS TU PSE OK SO "
    "BTU FB 73 QSL CFM NW AGE ";

enum {
    MAX_PHRASE_WORDS = 9
};

typedef struct {
    char text[DETAIL_BYTES];
    bool questioned; // it ended in a question mark
} Word;

typedef struct {
    size_t count;
    Word at[COPY_MAX_WORDS];
} Words;

void tally_add(CallTally *tally, const char *call, int times) {
    size_t i = 0;
    while (i < tally->count && strcmp(tally->calls[i].call, call) != 0) {
        i++;
    }
    if (i < COPY_MAX_CALLS) {
        (void)snprintf(tally->calls[i].call, DETAIL_BYTES, "%s", call);
        tally->calls[i].times += times;
        tally->count += i == tally->count;
    }
}

const HeardCall *tally_best(const CallTally *tally) {
    const HeardCall *best = NULL;
    for (size_t i = 0; i < tally->count; i++) {
        best = !best || tally->calls[i].times >= best->times ? &tally->calls[i] : best;
    }
    return best;
}

static void add_word(Words *words, const char *text, size_t length) {
    if (length > 0 && length < DETAIL_BYTES && words->count < COPY_MAX_WORDS) {
        Word *word = &words->at[words->count++];
        word->questioned = length > 1 && text[length - 1] == '?';
        memcpy(word->text, text, length - word->questioned);
    }
}

// A prosign or a separator is a word of its own, even with no gap before it.
static void split(const char *text, Words *words) {
    while (*text) {
        size_t length = strcspn(text, " =<,");
        if (*text == '<') {
            length = strcspn(text, "> ");
            length += text[length] == '>';
        }
        add_word(words, text, length + (*text == '='));
        text += length ? length : 1;
    }
}

static bool is_among(const Words *words, size_t index, const char *list) {
    char spaced[DETAIL_BYTES + 2];
    return index < words->count &&
           snprintf(spaced, sizeof spaced, " %s ", words->at[index].text) > 0 &&
           strstr(list, spaced);
}

static size_t find(const Words *words, const char *list) {
    size_t index = 0;
    while (index < words->count && !is_among(words, index, list)) {
        index++;
    }
    return index;
}

static bool has(const Words *words, const char *list) {
    return find(words, list) < words->count;
}

static Detail keyword_at(const Words *words, size_t index) {
    Detail detail = 0;
    while (detail < DETAIL_COUNT && !is_among(words, index, KEYWORDS[detail])) {
        detail++;
    }
    return detail;
}

static bool is_call(const char *text) {
    return strlen(text) <= CALL_MAX_LENGTH && call_form_parse(text, &(CallForm){0});
}

static void read_calls(const Words *words, const char *own_call, Copy *copy) {
    size_t de = find(words, " DE ");
    bool has_de = de < words->count;
    for (size_t i = 0; i < words->count; i++) {
        const char *text = words->at[i].text;
        if (!is_call(text)) {
            continue;
        }
        if (has_de && i < de) {
            if (strcmp(copy->addressee, own_call) != 0) {
                memcpy(copy->addressee, text, DETAIL_BYTES);
            }
        } else if (strcmp(text, own_call) != 0 && strcmp(text, copy->addressee) != 0) {
            tally_add(&copy->senders, text, 1);
        }
    }
}

static void read_report(const Words *words, char rst[DETAIL_BYTES]) {
    CallTally reports = {0};
    size_t last = 0;
    for (size_t i = 0; i < words->count; i++) {
        char text[DETAIL_BYTES];
        memcpy(text, words->at[i].text, sizeof text);
        for (char *cut = text; (cut = strchr(cut, 'N'));) {
            *cut = '9';
        }
        // Further on, three figures are more likely a power or a serial number.
        bool in_place =
            reports.count == 0 || i == last + 1 || keyword_at(words, i - 1) == DETAIL_RST;
        if (in_place && strlen(text) == 3 && strspn(text, "123456789") == 3 && text[0] <= '5') {
            tally_add(&reports, text, 1);
            last = i;
        }
    }
    const HeardCall *best = tally_best(&reports);
    if (best && (best->times > 1 || reports.count == 1)) {
        memcpy(rst, best->call, DETAIL_BYTES);
    }
}

static bool is_content(const Words *words, size_t index) {
    return index < words->count && !words->at[index].questioned &&
           !strpbrk(words->at[index].text, "<=?+") && !is_among(words, index, ENDINGS) &&
           !is_among(words, index, AGAIN) && keyword_at(words, index) == DETAIL_COUNT &&
           !is_call(words->at[index].text);
}

// As many whole words as fit.
static void join(const Word *first, size_t count, char phrase[DETAIL_BYTES]) {
    char *end = phrase;
    *end = '\0';
    for (size_t i = 0; i < count && end - phrase + strlen(first[i].text) + 1 < DETAIL_BYTES; i++) {
        end = stpcpy(stpcpy(end, i ? " " : ""), first[i].text);
    }
}

typedef enum {
    PHRASE_NONE, // nothing is there, or its repeats disagree
    PHRASE_SINGLE,
    PHRASE_REPEATED,
} PhraseKind;

static PhraseKind read_phrase(const Words *words, size_t from, char phrase[DETAIL_BYTES]) {
    while (is_among(words, from, FILLERS)) {
        from++;
    }
    size_t count = 0;
    while (count < MAX_PHRASE_WORDS && is_content(words, from + count)) {
        count++;
    }
    const Word *first = words->at + from;
    char again[DETAIL_BYTES];
    for (size_t length = count / 2; length > 0; length--) {
        for (size_t start = 0; start + 2 * length <= count; start += length) {
            join(first + start, length, phrase);
            join(first + start + length, length, again);
            if (strcmp(phrase, again) == 0) {
                return PHRASE_REPEATED;
            }
        }
    }
    // Two halves that are alike are two copies, of which one is damaged.
    for (size_t cut = 1; cut < count; cut++) {
        join(first, cut, phrase);
        join(first + cut, count - cut, again);
        phrase[CALL_MAX_LENGTH] = again[CALL_MAX_LENGTH] = '\0';
        if (calls_resemble(phrase, again)) {
            return PHRASE_NONE;
        }
    }
    join(first, count, phrase);
    return count ? PHRASE_SINGLE : PHRASE_NONE;
}

static bool is_asked_for(const Words *words, size_t index) {
    size_t before = is_among(words, index - 1, " UR ") ? index - 2 : index - 1;
    return words->at[index].questioned || is_among(words, index + 1, AGAIN) ||
           (is_among(words, before, " RPT PSE AGN ") && !is_content(words, index + 1) &&
            !is_among(words, index + 1, FILLERS));
}

static void read_keyword(const Words *words, size_t index, Copy *copy) {
    Detail detail = keyword_at(words, index);
    if (detail == DETAIL_COUNT) {
        return;
    }
    if (is_asked_for(words, index)) {
        copy->asks |= 1U << detail;
        return;
    }
    char phrase[DETAIL_BYTES];
    PhraseKind kind = detail >= DETAIL_NAME ? read_phrase(words, index + 1, phrase) : PHRASE_NONE;
    if (kind == PHRASE_SINGLE && detail == DETAIL_NAME) {
        phrase[strcspn(phrase, " ")] = '\0';
    }
    if (kind == PHRASE_REPEATED || (kind == PHRASE_SINGLE && !copy->details.of[detail][0])) {
        memcpy(copy->details.of[detail], phrase, DETAIL_BYTES);
    }
}

Copy copy_read(const char *text, const char *own_call) {
    Words words = {0};
    split(text, &words);
    Copy copy = {
        .calls_cq = has(&words, " CQ "),
        .asks_qrl = has(&words, " QRL QSY "),
        .asks_qrz = has(&words, " QRZ "),
        .confirms = has(&words, " R RR CFM QSL YES "),
        .closes = has(&words, " 73 <SK> "),
    };
    read_calls(&words, own_call, &copy);
    read_report(&words, copy.details.of[DETAIL_RST]);
    bool has_keyword = false;
    for (size_t i = 0; i < words.count; i++) {
        read_keyword(&words, i, &copy);
        has_keyword |= keyword_at(&words, i) != DETAIL_COUNT;
    }
    for (size_t i = 0; i < words.count && !has_keyword && !copy.repeated[0]; i++) {
        if (read_phrase(&words, i, copy.repeated) != PHRASE_REPEATED) {
            copy.repeated[0] = '\0';
        }
    }
    // In a longer over, AGN is more likely a part of CU AGN.
    copy.asks_again =
        has(&words, AGAIN) && !has_keyword && !copy.details.of[DETAIL_RST][0] && !copy.closes;
    return copy;
}

bool copy_is_for_another(const Copy *copy, const char *own_call) {
    return copy->addressee[0] && !calls_resemble(copy->addressee, own_call);
}
