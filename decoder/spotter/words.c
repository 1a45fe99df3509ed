#include "decoder/spotter/words.h"

#include <math.h>
#include <string.h>

#include "common/simd.h"
#include "decoder/spotter/call_form.h"

// The shares of all words that are calls, the last call again, and of no known meaning.
#define CALL_SHARE 0.25F
#define REPEAT_SHARE 0.02F
#define UNKNOWN_SHARE 0.3F
// The chance that an unknown word ends after any one letter.
#define UNKNOWN_ENDS 0.25F
// Nothing runs on from a word that closes an over: K5NN is a call.
#define RUN_ON_FROM_CLOSE 0.01F
// Hand senders often leave no space after CQ and DE.
#define RUN_ON_FROM_CALLING 0.04F
// A word whose gaps are less likely than this is not tried. Lower mends more, and costs time.
#define WORST_SPACING 2e-5F

enum {
    // A word waits for this many more letters, which may yet join it. More delays spots.
    LOOK_AHEAD = 6,
    MIN_CALL_LENGTH = 3,
};

static float call_chance(const Words *words, size_t first, size_t length) {
    CallText call = {0};
    bool has_figure = false;
    for (size_t i = 0; i < length; i++) {
        call.text[i] = words->glyphs[first + i].character;
        has_figure |= is_figure(call.text[i]);
    }
    if (length < MIN_CALL_LENGTH || !has_figure) {
        return 0;
    }
    if (memcmp(&call, &words->last_call, sizeof(call)) == 0) {
        return REPEAT_SHARE;
    }
    return CALL_SHARE *
           (float)call_prior_of(words->prior, call.text, words->sendings[first].freq_hz);
}

static Meaning best_meaning(const Words *words, size_t first, size_t length, float unknown_chance) {
    Meaning best = lexicon_look_up(words->spelling, &words->glyphs[first], length);
    float as_call = call_chance(words, first, length);
    if (as_call > best.chance) {
        best = (Meaning){WORD_CALL, as_call};
    }
    return best.chance > unknown_chance ? best : (Meaning){WORD_UNKNOWN, unknown_chance};
}

static float start_chance(const Words *words, size_t at) {
    float parts = gap_parts(&words->glyphs[at - 1], &words->glyphs[at]);
    switch (words->cuts[at - 1].kind) {
    case WORD_CLOSE:
        return parts * larger(parts, RUN_ON_FROM_CLOSE);
    case WORD_CQ:
    case WORD_DE:
        return larger(parts, RUN_ON_FROM_CALLING);
    default:
        return parts;
    }
}

// Tries every word that ends with the last letter.
static Cut best_cut(const Words *words) {
    Cut best = {.score = -INFINITY, .length = 1};
    float joined = 1;
    float unknown_chance = UNKNOWN_SHARE * UNKNOWN_ENDS / (1 - UNKNOWN_ENDS);
    for (size_t length = 1; length <= words->count && length <= WORD_MAX_GLYPHS; length++) {
        size_t first = words->count - length;
        const Glyph *glyph = &words->glyphs[first];
        joined *= length > 1 ? gap_joins(glyph, glyph + 1) : 1;
        unknown_chance *= glyph_share(glyph) * (1 - UNKNOWN_ENDS);
        float spacing = joined * (first ? start_chance(words, first) : 1);
        if (spacing < WORST_SPACING) {
            continue;
        }
        Meaning meaning = best_meaning(words, first, length, unknown_chance);
        float score = (first ? words->cuts[first - 1].score : 0) + fast_log(spacing) +
                      fast_log(meaning.chance);
        if (score > best.score) {
            best = (Cut){score, length, meaning.kind};
        }
    }
    return best;
}

static void give_word(Words *words, size_t first, size_t end) {
    const Cut *cut = &words->cuts[end - 1];
    Word word = {
        .kind = cut->length == end - first ? cut->kind : WORD_UNKNOWN,
        .count = end - first,
        .sending = {.start_s = words->sendings[first].start_s,
                    .end_s = words->sendings[end - 1].end_s},
        .starts_over = words->starts_over[first],
    };
    for (size_t i = 0; i < word.count; i++) {
        const Sending *sending = &words->sendings[first + i];
        word.glyphs[i] = words->glyphs[first + i];
        word.text.text[i] = word.glyphs[i].character;
        word.sending.freq_hz += sending->freq_hz / (double)word.count;
        word.sending.wpm += sending->wpm / (float)word.count;
        word.sending.power += sending->power / (float)word.count;
    }

    words->handler(&word, words->context);
}

static void drop_letters(Words *words, size_t count) {
    float base = words->cuts[count - 1].score;
    words->count -= count;
    for (size_t i = 0; i < words->count; i++) {
        words->glyphs[i] = words->glyphs[i + count];
        words->sendings[i] = words->sendings[i + count];
        words->starts_over[i] = words->starts_over[i + count];
        words->cuts[i] = words->cuts[i + count];
        words->cuts[i].score -= base;
    }
}

// Gives out the words of the best cut that end before the last `kept` letters.
static void give_words(Words *words, size_t kept) {
    size_t ends[WORDS_MAX_PENDING];
    size_t count = 0;
    for (size_t end = words->count; end > 0;) {
        if (end + kept <= words->count) {
            ends[count++] = end;
        }
        size_t length = words->cuts[end - 1].length;
        end -= length < end ? length : end;
    }
    size_t first = 0;
    while (count > 0) {
        give_word(words, first, ends[--count]);
        first = ends[count];
    }
    if (first > 0) {
        drop_letters(words, first);
    }
}

void words_add(Words *words, const Glyph *glyph, const Letter *letter) {
    Sending sending = {letter->start_s, letter->end_s, letter->freq_hz, letter->wpm,
                       powf(10, letter->snr_db / 10)};
    if (letter->starts_over && words->count > 0 &&
        !same_keying(&words->sendings[words->count - 1], &sending)) {
        words_flush(words);
    } else if (letter->starts_word || words->count == WORDS_MAX_PENDING) {
        // Only at a space is the best cut so far worth trusting.
        give_words(words, LOOK_AHEAD);
    }
    size_t last = words->count++;
    words->glyphs[last] = *glyph;
    words->starts_over[last] = letter->starts_over;
    words->sendings[last] = sending;
    words->cuts[last] = best_cut(words);
}

void words_flush(Words *words) {
    give_words(words, 0);
}
