#include "decoder/spotter/phrases.h"

#include <string.h>

#include "decoder/spotter/beacons.h"
#include "decoder/spotter/call_distance.h"
#include "decoder/spotter/call_form.h"

// A longer gap may be the end of an over, and a far longer one is.
#define PAUSE_DITS 16.0
#define SILENCE_DITS 45.0

enum {
    MAX_MARGIN = 4,        // stray letters kept on each side of a call
    MAX_WORDS_FROM_CQ = 3, // unknown words between CQ and the call, such as a contest's name
    MIN_FRAGMENT = 3,      // letters of a word that is kept as a damaged call
    MAX_FRAGMENT = 11,
};

typedef enum {
    LINK_CLOSE,  // one sender, with an ordinary space
    LINK_LOOSE,  // after a pause, or perhaps another sender
    LINK_BROKEN, // another over
} Link;

// How a word follows the one before it.
static Link link_before(const Phrases *phrases, size_t at) {
    if (at == 0 || at >= phrases->count) {
        return LINK_BROKEN;
    }
    const Word *word = &phrases->words[at];
    bool same = same_sender(&word[-1].sending, &word->sending);
    // To the decoder, a letter lost in a fade looks like a pause.
    bool paused = word->glyphs[0].gap_dits > PAUSE_DITS ||
                  (word->starts_over && !same_keying(&word[-1].sending, &word->sending));
    if (word->glyphs[0].gap_dits > SILENCE_DITS || (paused && !same)) {
        return LINK_BROKEN;
    }
    return paused || !same ? LINK_LOOSE : LINK_CLOSE;
}

static bool repeats(const Word *word, const Word *call) {
    return (word->kind == WORD_CALL || word->kind == WORD_UNKNOWN) &&
           calls_resemble(word->text.text, call->text.text);
}

// Noise, or what a fade left of a word.
static bool is_scrap(const Word *word) {
    return word->kind == WORD_UNKNOWN && word->count < MIN_FRAGMENT;
}

// Clear letters with no figure, such as a contest's name or any plain word.
static bool is_plain(const Word *word) {
    for (size_t i = 0; i < word->count; i++) {
        if (!is_letter(word->glyphs[i].character) || !glyph_is_clear(&word->glyphs[i])) {
            return false;
        }
    }
    return true;
}

// In "K1ABC TEST DL1XYZ", TEST closes the runner's over, and the call after it is a caller's.
static unsigned activity_cues(const Phrases *phrases, size_t at, const Word *call) {
    if (link_before(phrases, at) != LINK_CLOSE) {
        return CUE_ACTIVITY;
    }
    const Word *before = &phrases->words[at - 1];
    if (before->kind == WORD_CQ || repeats(before, call)) {
        return CUE_ACTIVITY;
    }
    return before->kind == WORD_CALL ? 0 : CUE_ACTIVITY | CUE_DOUBTFUL;
}

// Adds what one earlier word says of the call. False if the words before that say nothing.
static bool read_earlier(const Phrases *phrases, size_t at, const Word *call, int *strangers,
                         unsigned *cues) {
    const Word *word = &phrases->words[at];
    switch (word->kind) {
    case WORD_CQ:
        // An unknown word between may be a contest's name, or talk: "HRD A CQ FROM K1ABC".
        *cues |= *strangers && !(*cues & CUE_DE) ? CUE_ACTIVITY : CUE_CQ;
        return false;
    case WORD_ACTIVITY:
        *cues |= *strangers ? 0 : activity_cues(phrases, at, call);
        return true;
    case WORD_DE:
        *cues |= *strangers ? 0 : CUE_DE;
        return true;
    case WORD_THANKS:
        *cues |= *strangers ? 0 : CUE_THANKS;
        return false;
    case WORD_TUNING:
        *cues |= CUE_TUNING;
        return false;
    case WORD_BEACON:
        *cues |= CUE_BEACON;
        return true;
    case WORD_TARGET:
        return true;
    case WORD_QUERY:
        return at > 0 && word[-1].kind == WORD_CQ;
    case WORD_CALL:
        return repeats(word, call);
    case WORD_UNKNOWN:
    case WORD_PLAIN:
        // Some hands send a whole CQ with no space in it.
        if (strstr(word->text.text, "CQCQ") || strstr(word->text.text, "CQDE")) {
            *cues |= CUE_CQ;
            return false;
        }
        if (repeats(word, call) || is_scrap(word)) {
            return true;
        }
        // It may be the runner's call, damaged, and this one a caller's.
        *cues |= *cues & CUE_DE || is_plain(word) ? 0 : CUE_DOUBTFUL;
        return ++*strangers <= MAX_WORDS_FROM_CQ;
    default:
        return false;
    }
}

static unsigned cues_before(const Phrases *phrases, size_t at) {
    const Word *call = &phrases->words[at];
    unsigned cues = 0;
    int strangers = 0;
    for (Link link; (link = link_before(phrases, at)) != LINK_BROKEN; at--) {
        const Word *word = &phrases->words[at];
        // Hand senders pause on either side of DE.
        bool at_de = (cues & CUE_DE) || word[-1].kind == WORD_DE;
        if (link == LINK_LOOSE && (cues & CUE_ACTIVITY)) {
            break;
        }
        if (link == LINK_LOOSE && !(at_de && same_keying(&word[-1].sending, &word->sending))) {
            cues |= CUE_DOUBTFUL;
        }
        if (!read_earlier(phrases, at - 1, call, &strangers, &cues)) {
            break;
        }
    }
    return cues;
}

static unsigned cues_after(const Phrases *phrases, size_t next) {
    if (link_before(phrases, next) == LINK_BROKEN) {
        return 0;
    }
    bool close = link_before(phrases, next) == LINK_CLOSE;
    const Word *word = &phrases->words[next];
    switch (word->kind) {
    case WORD_ACTIVITY:
    case WORD_UP:
        return close ? CUE_INVITES : 0;
    case WORD_CQ:
        return close && same_keying(&word[-1].sending, &word->sending) ? CUE_INVITES : 0;
    case WORD_REPORT:
    case WORD_QUERY:
        return CUE_ANSWERED;
    case WORD_DE:
        return close ? CUE_ADDRESSED : 0;
    case WORD_CLOSE:
        return close ? CUE_CLOSES : 0;
    case WORD_BEACON:
        return CUE_BEACON;
    case WORD_LOCATOR:
        return CUE_LOCATOR;
    default:
        return 0;
    }
}

// A caller sends its call once or twice.
static bool opens_over(const Phrases *phrases, size_t at) {
    const Word *word = &phrases->words[at];
    return link_before(phrases, at) != LINK_CLOSE ||
           (repeats(word - 1, word) && link_before(phrases, at - 1) != LINK_CLOSE);
}

static unsigned read_cues(const Phrases *phrases, size_t at, size_t next) {
    unsigned cues = cues_before(phrases, at) | cues_after(phrases, next);
    if (link_before(phrases, at) == LINK_CLOSE &&
        repeats(&phrases->words[at - 1], &phrases->words[at])) {
        cues |= CUE_REPEATED;
    }
    bool ends = link_before(phrases, next) != LINK_CLOSE;
    // "TU DL1XYZ BOB 1234" goes straight on to the next caller.
    WordKind after = ends ? WORD_CLOSE : phrases->words[next].kind;
    if ((cues & (CUE_ANSWERED | CUE_ADDRESSED)) || after == WORD_UNKNOWN || after == WORD_PLAIN) {
        cues &= ~(unsigned)CUE_THANKS;
    }
    // Stray letters close after a call may be what is left of a report.
    bool trails = next > at + 1 && link_before(phrases, at + 1) == LINK_CLOSE;
    return cues | (ends && !trails && opens_over(phrases, at) ? CUE_ALONE : 0);
}

// Whether a word may be a piece of the call next to it.
static bool is_margin(const Word *word, size_t margin) {
    return (word->kind == WORD_UNKNOWN || word->count == 1) && margin + word->count <= MAX_MARGIN;
}

static size_t margin_start(const Phrases *phrases, size_t at) {
    size_t margin = 0;
    while (link_before(phrases, at) != LINK_BROKEN && is_margin(&phrases->words[at - 1], margin) &&
           (at > phrases->taken || is_scrap(&phrases->words[at - 1]))) {
        margin += phrases->words[--at].count;
    }
    return at;
}

static size_t margin_end(const Phrases *phrases, size_t at) {
    size_t margin = 0;
    for (at++; link_before(phrases, at) != LINK_BROKEN && is_margin(&phrases->words[at], margin);) {
        margin += phrases->words[at++].count;
    }
    return at;
}

// Fades last seconds, so one word's power says little of the station's.
static float sender_power(const Phrases *phrases, const Word *call) {
    // These beacons take turns at one speed, and step their power down after the call.
    if (beacon_is_ncdxf_frequency(call->sending.freq_hz) && beacon_is_ncdxf_call(call->text.text)) {
        return call->sending.power;
    }
    double energy = 0;
    double seconds = 0;
    for (size_t i = 0; i < phrases->count; i++) {
        const Sending *sending = &phrases->words[i].sending;
        if (same_sender(sending, &call->sending)) {
            energy += sending->power * (sending->end_s - sending->start_s);
            seconds += sending->end_s - sending->start_s;
        }
    }
    return seconds > 0 ? (float)(energy / seconds) : call->sending.power;
}

static void take_glyphs(const Phrases *phrases, size_t first, size_t end, Copy *copy) {
    for (size_t i = first; i < end; i++) {
        const Word *word = &phrases->words[i];
        memcpy(&copy->glyphs[copy->count], word->glyphs, word->count * sizeof(Glyph));
        copy->count += word->count;
    }
    copy->ends_in_word = phrases->words[end - 1].kind == WORD_CLOSE;
    copy->gap_after_dits =
        end < phrases->count ? phrases->words[end].glyphs[0].gap_dits : UINT8_MAX;
}

// An unknown word counts as a damaged call, unless it is in the margin of a better one.
static bool may_be_call(const Phrases *phrases, size_t at) {
    const Word *word = &phrases->words[at];
    if (word->kind != WORD_UNKNOWN) {
        return word->kind == WORD_CALL;
    }
    bool before_call = link_before(phrases, at + 1) != LINK_BROKEN && word[1].kind == WORD_CALL;
    return at >= phrases->taken && word->count >= MIN_FRAGMENT && word->count <= MAX_FRAGMENT &&
           (word->count > MAX_MARGIN || !before_call);
}

static void judge(Phrases *phrases, size_t at) {
    const Word *word = &phrases->words[at];
    size_t first = margin_start(phrases, at);
    size_t end = margin_end(phrases, at);
    size_t next = at + 1;
    while (next < end && phrases->words[next].kind == WORD_UNKNOWN) {
        next++;
    }
    Copy copy = {
        .cues = read_cues(phrases, at, next), .reading = word->text, .sending = word->sending};
    // Plain language would crowd the calls out of the store.
    if (is_plain(word) && !(copy.cues & ~(unsigned)CUE_DOUBTFUL)) {
        return;
    }
    copy.sending.power = sender_power(phrases, word);
    if (word->count + 2 * (size_t)MAX_MARGIN > COPY_MAX_GLYPHS) {
        first = at;
        end = at + 1;
    }
    take_glyphs(phrases, first, end, &copy);
    phrases->taken = end;
    phrases->handler(&copy, phrases->context);
}

static void judge_ready(Phrases *phrases, bool all) {
    for (; phrases->judged < phrases->count; phrases->judged++) {
        if (!all && margin_end(phrases, phrases->judged) == phrases->count) {
            return;
        }
        if (may_be_call(phrases, phrases->judged)) {
            judge(phrases, phrases->judged);
        }
    }
}

// A special-event call such as PA60RU has the shape of a locator, so only its place can tell.
static bool stands_as_call(const Phrases *phrases, size_t at) {
    const Word *word = &phrases->words[at];
    if (link_before(phrases, at) == LINK_BROKEN ||
        !call_form_parse(word->text.text, &(CallForm){0})) {
        return false;
    }
    WordKind before = word[-1].kind;
    return before == WORD_DE || before == WORD_CQ || before == WORD_ACTIVITY ||
           (before == WORD_CALL && repeats(word - 1, word));
}

void phrases_add(Phrases *phrases, const Word *word) {
    _Static_assert(PHRASE_MAX_WORDS > MAX_MARGIN + 1, "the oldest word must have been judged");
    if (phrases->count == PHRASE_MAX_WORDS) {
        memmove(phrases->words, phrases->words + 1, --phrases->count * sizeof(Word));
        phrases->judged--;
        phrases->taken -= phrases->taken > 0;
    }
    size_t at = phrases->count++;
    phrases->words[at] = *word;
    if (word->kind == WORD_LOCATOR && stands_as_call(phrases, at)) {
        phrases->words[at].kind = WORD_CALL;
    }
    judge_ready(phrases, false);
}

void phrases_flush(Phrases *phrases) {
    judge_ready(phrases, true);
}
