#include "server/synth/keyed_text.h"

#include <ctype.h>
#include <math.h>

static const double PARIS_DIT_S = 1.2;    // at 1 WPM
static const double SWAY_PERIOD_S = 19;   // a hand speeds up and tires over a sentence or two
static const double MAX_DEVIATIONS = 2.5; // beyond this a slip changes the letter that was meant

FistTiming fist_timing_perfect(double wpm) {
    return (FistTiming){.wpm = wpm, .dah = 3, .letter_gap = 3, .word_gap = 7};
}

double fist_timing_dit_s(const FistTiming *fist) {
    return PARIS_DIT_S / fist->wpm;
}

static int character_bytes(const char *text) {
    int bytes = 1;
    while (((unsigned char)text[bytes] & 0xc0) == 0x80) {
        bytes++;
    }
    return bytes;
}

bool keyed_text_check(const Alphabet *alphabet, const char *text, Problem *problem) {
    while (*text) {
        size_t length = 1;
        if (!isspace((unsigned char)*text) && !alphabet_match(alphabet, text, &length)) {
            return problem_set(problem,
                               "'%.*s' has no Morse code; leave it out, or add it with --alphabet",
                               character_bytes(text), text);
        }
        text += length;
    }
    return true;
}

KeyedText keyed_text_start(const Alphabet *alphabet, const char *text, const FistTiming *fist,
                           double start_s, uint64_t seed) {
    return (KeyedText){
        .alphabet = alphabet, .text = text, .fist = *fist, .random = {seed}, .gap_from_s = start_s};
}

static double scattered(KeyedText *keying, double dits, double scatter) {
    if (scatter == 0) {
        return dits;
    }
    double deviations = fmax(-MAX_DEVIATIONS, fmin(MAX_DEVIATIONS, random_normal(&keying->random)));
    return dits * exp(scatter * deviations);
}

static bool take_letter(const KeyedText *keying, KeyedMark *mark) {
    while (keying->text[mark->text_end]) {
        const char *rest = keying->text + mark->text_end;
        size_t length = 0;
        bool space = isspace((unsigned char)*rest);
        mark->symbol = space ? NULL : alphabet_match(keying->alphabet, rest, &length);
        if (mark->symbol) {
            mark->text_end += length;
            return true;
        }
        mark->starts_word |= space;
        mark->text_end++;
    }
    return false;
}

bool keyed_text_next(KeyedText *keying, KeyedMark *mark) {
    const FistTiming *fist = &keying->fist;
    bool first = !keying->last.symbol;
    KeyedMark next = {
        .symbol = keying->last.symbol, .starts_word = first, .text_end = keying->last.text_end};
    double gap = 0;
    if (first || keying->last.ends_letter) {
        if (!take_letter(keying, &next)) {
            return false;
        }
        keying->element = 0;
        double usual_gap = next.starts_word ? fist->word_gap : fist->letter_gap;
        gap = first ? 0 : scattered(keying, usual_gap, fist->gap_scatter);
    } else {
        gap = scattered(keying, 1, fist->dit_scatter);
    }
    double length = next.symbol->code[keying->element++] == '.'
                        ? scattered(keying, 1, fist->dit_scatter)
                        : scattered(keying, fist->dah, fist->dah_scatter);
    double pace = 1 + fist->sway * sin(2 * M_PI * keying->gap_from_s / SWAY_PERIOD_S + fist->wpm);
    double dit_s = fist_timing_dit_s(fist) / pace;
    next.ends_letter = next.symbol->code[keying->element] == '\0';
    next.down_s = keying->gap_from_s + gap * dit_s;
    next.up_s = next.down_s + (length + fist->weight) * dit_s;
    keying->gap_from_s = next.down_s + length * dit_s;
    *mark = keying->last = next;
    return true;
}
