// What an operator's requests carry, one JSON object a line: style, edits of the text, live edges.
// Other lines are taken as ranges of frequency.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "proto/json_text.h"
#include "server/keyer/operators/jitter.h"
#include "server/keyer/rig/ranges.h"
#include "server/keyer/type_ahead.h"
#include "tests/fuzz/fuzz.h"

static const double MAX_NUMBER = 1e14;
static const double MAX_AHEAD_S = 10;

static void edit_and_key(TypeAhead *queue, const json_t *request, const SendingStyle *style) {
    static Alphabet *alphabet;
    alphabet = alphabet ? alphabet : alphabet_create();
    Problem problem = {0};
    uint64_t before = type_ahead_length(queue);
    double at = (double)before;
    bool edited =
        keying_read_number(request, "at", 0, MAX_NUMBER, &at, &problem) &&
        type_ahead_edit(queue, alphabet,
                        &(TextEdit){.at = (uint64_t)at, .text = json_get_text(request, "text")},
                        &problem);
    REQUIRE(edited || (problem.text[0] && type_ahead_length(queue) == before));
    char unsent[40];
    type_ahead_unsent(queue, unsent, sizeof unsent);
    const KeyedLetter *letter = type_ahead_fix(queue, style);
    if (!letter) {
        REQUIRE(queue->fixed_count == 0 || type_ahead_advance(queue));
        return;
    }
    LetterTimes times = letter_times(letter);
    REQUIRE(isfinite(times.end_s) && times.end_s >= 0);
    for (int i = 0; i < times.mark_count; i++) {
        REQUIRE(times.down_s[i] < times.up_s[i] && times.up_s[i] < times.end_s);
    }
}

static void place_edge(JitterBuffer *jitter, const json_t *request, double now_s) {
    double sent_ms = NAN;
    double at_s = 0;
    if (keying_read_number(request, "t_ms", -MAX_NUMBER, MAX_NUMBER, &sent_ms, &(Problem){0}) &&
        !isnan(sent_ms) &&
        jitter_place(jitter, json_is_true(json_object_get(request, "down")), sent_ms / 1e3, now_s,
                     &at_s)) {
        REQUIRE(fabs(at_s - now_s) < MAX_AHEAD_S);
    }
}

static void check_ranges(const char *text) {
    Problem problem = {0};
    Ranges ranges;
    bool valid = ranges_parse(text, &ranges, &problem);
    fuzz_require_reason(valid, &problem);
    for (size_t i = 0; valid && i < ranges.count; i++) {
        REQUIRE(ranges.low_hz[i] <= ranges.high_hz[i]);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static TypeAhead queue;
    memset(&queue, 0, sizeof queue);
    SendingStyle style = KEYER_DEFAULTS.style;
    JitterBuffer jitter = {.settings = &KEYER_DEFAULTS};
    double now_s = 1000;
    char *text = fuzz_string(data, size);
    char *rest = text;
    for (const char *line = NULL; (line = strsep(&rest, "\n"));) {
        json_t *request = json_loads(line, 0, NULL);
        if (!request) {
            check_ranges(line);
            continue;
        }
        Problem problem = {0};
        fuzz_require_reason(keying_read_style(request, &style, &problem), &problem);
        REQUIRE(style.wpm >= SENDING_MIN_WPM && style.wpm <= SENDING_MAX_WPM);
        edit_and_key(&queue, request, &style);
        now_s += 0.05;
        place_edge(&jitter, request, now_s);
        json_decref(request);
    }
    free(text);
    return 0;
}
