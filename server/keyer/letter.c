#include "server/keyer/letter.h"

enum {
    DAH_DITS = 3,
    LETTER_GAP_DITS = 3,
    WORD_GAP_DITS = 7,
    PARIS_DITS = 50,
    PARIS_SPACING_DITS = 4 * LETTER_GAP_DITS + WORD_GAP_DITS,
};

// Farnsworth spacing stretches the gaps between letters and words until PARIS takes its due time.
static double spacing_unit_s(const SendingStyle *style) {
    double dit_s = SENDING_DIT_S_AT_1_WPM / style->wpm;
    if (style->farnsworth_wpm <= 0 || style->farnsworth_wpm >= style->wpm) {
        return dit_s;
    }
    double word_s = PARIS_DITS * SENDING_DIT_S_AT_1_WPM / style->farnsworth_wpm;
    return (word_s - (PARIS_DITS - PARIS_SPACING_DITS) * dit_s) / PARIS_SPACING_DITS;
}

LetterTimes letter_times(const KeyedLetter *letter) {
    double dit_s = SENDING_DIT_S_AT_1_WPM / letter->style.wpm;
    double weight_s = dit_s * (letter->style.weight / SENDING_NORMAL_WEIGHT - 1);
    LetterTimes times = {0};
    for (const char *element = letter->code; *element; element++) {
        double down_s = times.mark_count > 0 ? times.end_s + dit_s : 0;
        times.end_s = down_s + (*element == '-' ? DAH_DITS : 1) * dit_s;
        times.down_s[times.mark_count] = down_s;
        times.up_s[times.mark_count++] = times.end_s + weight_s;
    }
    int gap_dits = times.mark_count > 0 ? LETTER_GAP_DITS : WORD_GAP_DITS - LETTER_GAP_DITS;
    times.end_s += gap_dits * spacing_unit_s(&letter->style) + letter->extra_gap_dits * dit_s;
    return times;
}
