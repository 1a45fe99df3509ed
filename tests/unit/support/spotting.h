// A spotter fed with hand-made letters, and the spots that it gives.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "decoder/spotter/call_list.h"
#include "decoder/spotter/countries.h"
#include "decoder/spotter/spotter.h"

enum {
    BENCH_MAX_SPOTS = 64,
    BENCH_CHANNELS = 3,
};

typedef struct {
    double freq_hz;
    float wpm;
    float snr_db;
    int channel;
    float extra_spacing; // 1 doubles the gaps between letters and words
} Sender;

typedef struct {
    Alphabet *alphabet;
    Spotter *spotter;
    SpotterChannel *channels[BENCH_CHANNELS];
    double now_s;
    Spot spots[BENCH_MAX_SPOTS]; // their calls are not kept
    size_t count;
    char summary[BENCH_MAX_SPOTS * 32]; // "cq K1ABC, de DL1XYZ"
} Bench;

static inline void bench_take_spot(const Spot *spot, void *context) {
    static const char *const KINDS[] = {
        [SPOT_CQ] = "cq", [SPOT_BEACON] = "beacon", [SPOT_DE] = "de"};
    Bench *bench = context;
    assert_true(bench->count < BENCH_MAX_SPOTS);
    size_t used = strlen(bench->summary);
    snprintf(bench->summary + used, sizeof(bench->summary) - used, "%s%s %s", used ? ", " : "",
             KINDS[spot->kind], spot->call);
    bench->spots[bench->count] = *spot;
    bench->spots[bench->count++].call = NULL;
}

static inline Bench *bench_create(SpotterSettings settings) {
    Bench *bench = allocate(1, sizeof(Bench));
    bench->alphabet = alphabet_create();
    bench->spotter = spotter_create(&settings, bench_take_spot, bench);
    for (uint32_t i = 0; i < BENCH_CHANNELS; i++) {
        bench->channels[i] = spotter_open(bench->spotter, i);
    }
    return bench;
}

static inline void bench_wait(Bench *bench, double seconds) {
    for (int step = 0; step < 16; step++) {
        bench->now_s += seconds / 16;
        for (size_t i = 0; i < BENCH_CHANNELS; i++) {
            spotter_advance(bench->channels[i], bench->now_s);
        }
    }
}

// Ends the input, checks every spot that was given, and frees the bench.
static inline void bench_finish(Bench *bench, const char *expected) {
    for (size_t i = 0; i < BENCH_CHANNELS; i++) {
        spotter_close(bench->channels[i]);
    }
    assert_string_equal(bench->summary, expected);
    spotter_destroy(bench->spotter);
    alphabet_destroy(bench->alphabet);
    free(bench);
}

static inline const Symbol *bench_symbol(const Bench *bench, const char **text) {
    size_t length = 0;
    const Symbol *symbol = alphabet_match(bench->alphabet, *text, &length);
    assert_non_null(symbol);
    *text += length;
    return symbol;
}

static inline double dits_of(const Symbol *symbol) {
    double dits = -1;
    for (const char *element = symbol->code; *element; element++) {
        dits += *element == '-' ? 4 : 2;
    }
    return dits;
}

// Sends one over, with no pause after it. A small letter is a doubtful one, `d|B` has B as its
// alternative, `~` is a gap that may or may not be a space, and `#` is a letter lost in a fade.
static inline void bench_key(Bench *bench, Sender sender, const char *text) {
    double dit_s = 1.2 / sender.wpm;
    double space_s = dit_s * (1 + sender.extra_spacing);
    Letter letter = {.starts_over = true, .space_probability = 1};
    while (*text) {
        if (strchr(" ~#", *text)) {
            bench->now_s += space_s * (*text == ' ' ? 4 : *text == '~' ? 2 : 12);
            letter.space_probability = *text++ == '~' ? 0.5F : 1;
            continue;
        }
        letter.confidence = islower((unsigned char)*text) ? 0.55F : 0.999F;
        letter.symbol = bench_symbol(bench, &text);
        if (*text == '|') {
            text++;
            letter.alternatives[0] = (Alternative){bench_symbol(bench, &text), 0.4F};
        }
        letter.starts_word = letter.space_probability >= 0.5F;
        letter.start_s = bench->now_s;
        letter.end_s = letter.start_s + dits_of(letter.symbol) * dit_s;
        letter.freq_hz = sender.freq_hz;
        letter.wpm = sender.wpm;
        letter.snr_db = sender.snr_db;
        spotter_add(bench->channels[sender.channel], &letter);
        bench->now_s = letter.end_s + 3 * space_s;
        letter = (Letter){0};
    }
}

// The same, and then a pause for an answer.
static inline void bench_send(Bench *bench, Sender sender, const char *text) {
    bench_key(bench, sender, text);
    bench_wait(bench, 4);
}

// Sends the overs, which semicolons part, and checks the spots.
static inline void expect_spots(SpotterSettings settings, Sender sender, const char *overs,
                                const char *expected) {
    Bench *bench = bench_create(settings);
    while (*overs) {
        char over[256];
        int length = (int)strcspn(overs, ";");
        snprintf(over, sizeof(over), "%.*s", length, overs);
        bench_send(bench, sender, over);
        overs += length + (overs[length] == ';');
    }
    bench_finish(bench, expected);
}

static inline CallList *list_of(const char *calls) {
    CallList *list = call_list_parse(calls, &(Problem){0});
    assert_non_null(list);
    return list;
}
