#include "decoder/spotter/match.h"

#include <string.h>

#include "common/simd.h"

// The share of gaps that are spaces in letters of no meaning.
#define SPACE_SHARE 0.25F
// The chance of stray letters next to a call. Lower takes more of them into it.
#define STRAY_LETTERS 0.15F
// How often a one-letter word that closes an over follows a call.
#define CLOSING_SHARE 0.3F
// A letter lost with no gap to show for it, as when two run together into one.
#define LOST_WITHOUT_ROOM 0.02F
// Higher takes more short calls for the remains of longer ones.
#define FADE_GOES_ON 0.4F
// After two letters of dits alone, rubbish mostly goes on with one of the five such letters.
#define DIT_RUN_SHARE 0.15F

enum {
    ROOM_WITHIN_DITS = 6,  // the shortest gap in a call that could hide a letter
    ROOM_BESIDE_DITS = 11, // the same with a space as well
    ROOM_FOR_MORE_DITS = 20,
};

typedef float Row[MATCH_MAX_NODES];

static float lost_beside(const Glyph *glyph, int gap_dits) {
    return glyph_loss_chance(glyph) * (gap_dits >= ROOM_BESIDE_DITS ? 1 : LOST_WITHOUT_ROOM);
}

static float share_of(const Copy *copy, size_t at) {
    const Glyph *glyph = &copy->glyphs[at];
    if (copy->ends_in_word && at + 1 == copy->count) {
        return CLOSING_SHARE;
    }
    bool in_run =
        at >= 2 && glyph_is_dits(glyph) && glyph_is_dits(glyph - 1) && glyph_is_dits(glyph - 2);
    return in_run ? DIT_RUN_SHARE : glyph_share(glyph);
}

// The gap after a glyph.
static void prepare_gap(Match *match, const Spelling *spelling, const Copy *copy, size_t at) {
    const Glyph *before = &copy->glyphs[at];
    const Glyph *after = before + 1;
    size_t slot = at + 1;
    float parts = gap_parts(before, after);
    float joins = gap_joins(before, after);
    float any = SPACE_SHARE * parts + (1 - SPACE_SHARE) * joins;
    bool closes = copy->ends_in_word && at + 2 == copy->count;
    match->pass[2 * slot + 1] = joins / any;
    match->end[2 * slot + 1] = parts / any * SPACE_SHARE * (closes ? 1 : STRAY_LETTERS);
    match->start[2 * slot + 2] = parts / any * SPACE_SHARE * STRAY_LETTERS;
    float loss = larger(glyph_loss_chance(before), glyph_loss_chance(after));
    match->hole[slot] = after->gap_dits >= ROOM_WITHIN_DITS ? loss * parts / any : 0;
    match->lost[2 * slot + 1] = lost_beside(before, after->gap_dits);
    match->lost[2 * slot + 2] = lost_beside(after, after->gap_dits);

    glyph_split_chances(spelling, before, after, match->split[slot]);
    float scale = 1 / (share_of(copy, at) * share_of(copy, at + 1) * any);
    for (int i = 0; i < CHARACTER_SLOTS; i++) {
        match->split[slot][i] *= scale;
    }
}

// A fade that takes the first or last character may well take more.
static void prepare_fade(Match *match, size_t slot, size_t outer_node, const Glyph *glyph,
                         int gap_dits) {
    for (int i = 0; i < CHARACTER_SLOTS; i++) {
        match->read[slot][i] = lost_beside(glyph, gap_dits);
    }
    match->lost[outer_node] = gap_dits >= ROOM_FOR_MORE_DITS ? FADE_GOES_ON : 0;
}

void match_prepare(Match *match, const Spelling *spelling, const Copy *copy) {
    size_t count = copy->count;
    *match = (Match){.nodes = 2 * (count + 2)};
    size_t last = match->nodes - 1;
    match->start[0] = match->start[2] = match->pass[1] = 1;
    match->end[last] = match->end[last - 2] = match->pass[last - 2] = 1;
    prepare_fade(match, 0, 0, &copy->glyphs[0], copy->glyphs[0].gap_dits);
    prepare_fade(match, count + 1, last, &copy->glyphs[count - 1], copy->gap_after_dits);
    for (size_t at = 0; at < count; at++) {
        size_t slot = at + 1;
        glyph_chances(spelling, &copy->glyphs[at], match->read[slot]);
        float scale = 1 / share_of(copy, at);
        for (int i = 0; i < CHARACTER_SLOTS; i++) {
            match->read[slot][i] *= scale;
        }
        match->pass[2 * slot] = glyph_spurious_chance(&copy->glyphs[at]);
        if (at + 1 < count) {
            prepare_gap(match, spelling, copy, at);
        }
    }
}

static void pass_forward(const Match *match, float *row) {
    for (size_t node = 1; node < match->nodes; node++) {
        row[node] += row[node - 1] * match->pass[node - 1];
    }
}

static void pass_backward(const Match *match, float *row) {
    for (size_t node = match->nodes - 1; node > 0; node--) {
        row[node - 1] += row[node] * match->pass[node - 1];
    }
}

static void step_forward(const Match *match, const float *from, char character, float *to) {
    int index = character_index(character);
    for (size_t node = 0, at = 0; node < match->nodes; node += 2, at++) {
        to[node] = from[node] * match->lost[node];
        to[node + 1] = from[node + 1] * match->lost[node + 1] + from[node] * match->read[at][index];
        if (at > 0) {
            to[node] += from[node - 1] * match->hole[at - 1];
            to[node + 1] += from[node - 2] * match->split[at - 1][index];
        }
    }
    pass_forward(match, to);
}

static void step_backward(const Match *match, const float *from, char character, float *to) {
    int index = character_index(character);
    for (size_t node = 0, at = 0; node < match->nodes; node += 2, at++) {
        to[node] = from[node] * match->lost[node] + from[node + 1] * match->read[at][index];
        to[node + 1] = from[node + 1] * match->lost[node + 1];
        if (node + 2 < match->nodes) {
            to[node] += from[node + 3] * match->split[at][index];
            to[node + 1] += from[node + 2] * match->hole[at];
        }
    }
}

static float join(const Match *match, const float *before, const float *after) {
    float sum = 0;
    for (size_t node = 0; node < match->nodes; node++) {
        sum += before[node] * after[node];
    }
    return sum;
}

// Fills a row for each number of characters taken, from none to all. Returns the last.
static const float *run_forward(const Match *match, const char *call, Row *rows) {
    memcpy(rows[0], match->start, sizeof(Row));
    pass_forward(match, rows[0]);
    for (; *call; call++, rows++) {
        step_forward(match, rows[0], *call, rows[1]);
    }
    return rows[0];
}

float match_call(const Match *match, const char *call) {
    Row rows[CALL_MAX_LENGTH + 1];
    return join(match, run_forward(match, call, rows), match->end);
}

// The result with each possible character between two parts of a call.
static void bridge(const Match *match, const float *before, const float *after,
                   float *restrict results) {
    float unseen = 0;
    memset(results, 0, CHARACTER_SLOTS * sizeof(float));
    for (size_t node = 0, at = 0; node < match->nodes; node += 2, at++) {
        unseen += before[node] * match->lost[node] * after[node] +
                  before[node + 1] * match->lost[node + 1] * after[node + 1];
        float whole = before[node] * after[node + 1];
        for (int i = 0; i < CHARACTER_SLOTS; i++) {
            results[i] += whole * match->read[at][i];
        }
        if (node + 2 < match->nodes) {
            unseen += before[node + 1] * match->hole[at] * after[node + 2];
            float halves = before[node] * after[node + 3];
            for (int i = 0; i < CHARACTER_SLOTS; i++) {
                results[i] += halves * match->split[at][i];
            }
        }
    }
    for (int i = 0; i < CHARACTER_SLOTS; i++) {
        results[i] += unseen;
    }
}

void match_edits(const Match *match, const char *call, MatchEdits *edits) {
    Row before[CALL_MAX_LENGTH + 1];
    run_forward(match, call, before);
    Row rest;  // from each node on, for the characters after `at`
    Row after; // the same, with stray glyphs allowed before them
    memcpy(rest, match->end, sizeof(Row));
    for (size_t at = strlen(call);; at--) {
        memcpy(after, rest, sizeof(Row));
        pass_backward(match, after);
        bridge(match, before[at], after, edits->added[at]);
        if (at == 0) {
            break;
        }
        bridge(match, before[at - 1], after, edits->changed[at - 1]);
        edits->dropped[at - 1] = join(match, before[at - 1], rest);
        step_backward(match, after, call[at - 1], rest);
    }
}
