#include "decoder/spotter/call_form.h"

#include <string.h>

#include "common/memory.h"

enum {
    MAX_PARTS = 3,
    MAX_FIGURES = 4,
    MAX_SUFFIX_LENGTH = 6,
    MAX_LOCATION_LENGTH = 4,
};

bool call_part_is(CallPart part, const char *text) {
    return strlen(text) == part.length && (!part.length || !memcmp(part.text, text, part.length));
}

static size_t run_length(CallPart part, size_t from, bool (*belongs)(char)) {
    size_t end = from;
    while (end < part.length && belongs(part.text[end])) {
        end++;
    }
    return end - from;
}

// The prefix is K, DL, 9A, 3DA, or the S5 of S53A. No country has 0, 1 (but for 1A) or Q.
static size_t prefix_length_of(CallPart part) {
    if (part.length == 0 || part.text[0] == 'Q' || part.text[0] == '0') {
        return 0;
    }
    size_t figures = is_figure(part.text[0]);
    size_t letters = run_length(part, figures, is_letter);
    if (letters == 0 || letters > 2) {
        return 0;
    }
    if (figures == 0 && letters == 1 && !strchr("BFGIKMNRW", part.text[0])) {
        return part.length > 1 && is_figure(part.text[1]) ? 2 : 0;
    }
    return figures + letters;
}

static bool parse_home(CallPart part, CallForm *form) {
    size_t prefix = prefix_length_of(part);
    size_t figures = run_length(part, prefix, is_figure);
    size_t suffix = run_length(part, prefix + figures, is_letter);
    // A few countries, such as D4 and C6, leave out the figure after a prefix that ends in one.
    bool has_figure = figures > 0 || (prefix == 2 && is_figure(part.text[1]));
    if (prefix == 0 || !has_figure || figures > MAX_FIGURES || suffix == 0 ||
        suffix > MAX_SUFFIX_LENGTH || prefix + figures + suffix != part.length) {
        return false;
    }
    *form = (CallForm){
        .home = part, .prefix_length = prefix, .figure_count = figures, .suffix_length = suffix};
    return true;
}

static bool is_location(CallPart part) {
    size_t prefix = prefix_length_of(part);
    size_t figures = run_length(part, prefix, is_figure);
    size_t island = figures > 0 && run_length(part, prefix + figures, is_letter) == 1; // VP2E
    return prefix > 0 && part.length <= MAX_LOCATION_LENGTH &&
           prefix + figures + island == part.length;
}

static bool is_addition(CallPart part) {
    static const char *const WORDS[] = {"MM", "AM", "QRP", "QRPP", "BCN",  "LH",
                                        "AG", "AE", "LGT", "YOTA", "JOTA", "YL"};
    for (size_t i = 0; i < COUNT_OF(WORDS); i++) {
        if (call_part_is(part, WORDS[i])) {
            return true;
        }
    }
    return part.length == 1 && is_letter(part.text[0]);
}

static bool add_trailing_part(CallPart part, CallForm *form) {
    if (part.length == 1 && is_figure(part.text[0]) && !form->area) {
        form->area = part.text[0];
    } else if (is_addition(part)) {
        bool repeated = form->addition.length == part.length &&
                        memcmp(form->addition.text, part.text, part.length) == 0;
        form->addition = part;
        return !repeated;
    } else if (form->location.length == 0 && is_location(part)) {
        form->location = part;
    } else {
        return false;
    }
    return true;
}

static bool parse_around(const CallPart *parts, size_t count, size_t home, CallForm *form) {
    if (!parse_home(parts[home], form) || (home == 1 && !is_location(parts[0]))) {
        return false;
    }
    if (home == 1) {
        form->location = parts[0];
    }
    for (size_t i = home + 1; i < count; i++) {
        if (!add_trailing_part(parts[i], form)) {
            return false;
        }
    }
    return true;
}

bool call_form_parse(const char *call, CallForm *form) {
    CallPart parts[MAX_PARTS];
    size_t count = 0;
    for (const char *start = call;; call++) {
        if (*call != '/' && *call != '\0') {
            continue;
        }
        if (count == MAX_PARTS) {
            return false;
        }
        parts[count++] = (CallPart){start, (size_t)(call - start)};
        start = call + 1;
        if (*call == '\0') {
            break;
        }
    }
    // VP2E/K1AB could be read either way round; the location usually comes first.
    if (count > 1 && parts[1].length >= parts[0].length && parse_around(parts, count, 1, form)) {
        return true;
    }
    return parse_around(parts, count, 0, form) ||
           (count > 1 && parse_around(parts, count, 1, form));
}
