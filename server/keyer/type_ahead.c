#include "server/keyer/type_ahead.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

// The keyer has this much beyond the letter that it is sending. Less can be edited later, but lets
// a busy server stretch a gap.
static const double IN_HAND_S = 0.4;

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

static bool refuse_character(const char *text, Problem *problem) {
    int bytes = 1;
    while (bytes < 4 && continues_character(text[bytes])) {
        bytes++;
    }
    if (text[0] == '<') {
        size_t name = strcspn(text, "> \t\n");
        bytes = text[name] == '>' && name <= SYMBOL_MAX_BYTES ? (int)name + 1 : 1;
    }
    if (bytes == 1 && !isgraph((unsigned char)text[0])) {
        return problem_set(problem, "the byte 0x%02X has no Morse code; send plain UTF-8 text",
                           (unsigned char)text[0]);
    }
    return problem_set(problem, "'%.*s' has no Morse code; leave it out, or add it with --alphabet",
                       bytes, text);
}

size_t text_letter(const Alphabet *alphabet, const char *text, KeyedLetter *letter) {
    letter->code[0] = '\0';
    if (isspace((unsigned char)*text)) {
        return 1;
    }
    size_t length = 0;
    const Symbol *symbol = alphabet_match(alphabet, text, &length);
    if (symbol) {
        memcpy(letter->code, symbol->code, sizeof letter->code);
    }
    return length;
}

static bool count_letters(const Alphabet *alphabet, const char *text, size_t *count,
                          Problem *problem) {
    for (*count = 0; *text; ++*count) {
        size_t length = text_letter(alphabet, text, &(KeyedLetter){0});
        if (length == 0) {
            return refuse_character(text, problem);
        }
        text += length;
    }
    return true;
}

bool text_check(const Alphabet *alphabet, const char *text, Problem *problem) {
    return count_letters(alphabet, text, &(size_t){0}, problem);
}

static size_t slot(const TypeAhead *queue, size_t index) {
    return (queue->first + index) % TYPE_AHEAD_MAX_LETTERS;
}

static uint64_t position_after(const TypeAhead *queue, size_t count) {
    return count > 0 ? queue->letters[slot(queue, count - 1)].end : queue->sent;
}

uint64_t type_ahead_fixed(const TypeAhead *queue) {
    return position_after(queue, queue->fixed_count);
}

uint64_t type_ahead_length(const TypeAhead *queue) {
    return position_after(queue, queue->count);
}

static void append(TypeAhead *queue, const Alphabet *alphabet, const TextEdit *edit) {
    for (const char *text = edit->text; *text;) {
        TypedLetter next = {
            .letter = {.style.wpm = edit->wpm, .extra_gap_dits = edit->extra_gap_dits},
            .end = type_ahead_length(queue)};
        size_t length = text_letter(alphabet, text, &next.letter);
        for (size_t i = 0; i < length; i++) {
            next.end += !continues_character(*text);
            next.typed[i] = *text++;
        }
        queue->letters[slot(queue, queue->count++)] = next;
    }
}

bool type_ahead_edit(TypeAhead *queue, const Alphabet *alphabet, const TextEdit *edit,
                     Problem *problem) {
    size_t kept = queue->count;
    while (kept > queue->fixed_count && position_after(queue, kept) > edit->at) {
        kept--;
    }
    if (position_after(queue, kept) != edit->at) {
        return problem_set(problem,
                           "only the text from %" PRIu64 " to %" PRIu64
                           " can still be edited, and a prosign only as a whole",
                           type_ahead_fixed(queue), type_ahead_length(queue));
    }
    size_t added = 0;
    if (!count_letters(alphabet, edit->text, &added, problem)) {
        return false;
    }
    if (added > TYPE_AHEAD_MAX_LETTERS - kept) {
        return problem_set(problem, "at most %d letters can wait; let some go out first",
                           TYPE_AHEAD_MAX_LETTERS);
    }
    queue->count = kept;
    append(queue, alphabet, edit);
    return true;
}

const KeyedLetter *type_ahead_fix(TypeAhead *queue, const SendingStyle *style) {
    double in_hand_s = 0;
    for (size_t i = 1; i < queue->fixed_count; i++) {
        in_hand_s += letter_times(&queue->letters[slot(queue, i)].letter).end_s;
    }
    if (queue->fixed_count == queue->count || in_hand_s >= IN_HAND_S) {
        return NULL;
    }
    KeyedLetter *letter = &queue->letters[slot(queue, queue->fixed_count++)].letter;
    double own_wpm = letter->style.wpm;
    letter->style = *style;
    letter->style.wpm = own_wpm > 0 ? own_wpm : style->wpm;
    return letter;
}

const TypedLetter *type_ahead_advance(TypeAhead *queue) {
    const TypedLetter *letter = &queue->letters[queue->first];
    queue->sent = letter->end;
    queue->first = slot(queue, 1);
    queue->count--;
    queue->fixed_count--;
    return letter;
}

void type_ahead_drop(TypeAhead *queue) {
    queue->count = queue->fixed_count = 0;
}

void type_ahead_unsent(const TypeAhead *queue, char *text, size_t size) {
    size_t used = 0;
    for (size_t i = 0; i < queue->count; i++) {
        const char *typed = queue->letters[slot(queue, i)].typed;
        size_t length = strlen(typed);
        if (used + length >= size) {
            break;
        }
        memcpy(text + used, typed, length + 1);
        used += length;
    }
    text[used] = '\0';
}
