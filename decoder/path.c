// The trellis keeps scores only. Each step back asks again which step gave the best one.
#include "decoder/path.h"

#include <math.h>

#include "common/ranking.h"

// Real signals stray from the model, so differences in score count for less than they claim.
static const float CONFIDENCE_SCALE = 0.8F;
static const float FAINTEST_RIVAL = 9; // nats under the best; worse readings are not counted

static const float MOST_LENGTH_SCORE = 1; // no gap between letters scores more

enum {
    NO_BRANCH = -1, // a mark that is no Morse
    NO_FALL = -1,
};

typedef struct {
    int fall;
    int branch;
    float score;
} Step;

static void prefer(Step *best, int fall, int branch, float score) {
    if (score > best->score) {
        *best = (Step){fall, branch, score};
    }
}

static const float *scores_at_fall(const Trellis *trellis, int fall) {
    return trellis->at_fall + 2 * fall * trellis->tree.lanes;
}

VECTORISED static Step best_branch(const Trellis *trellis, int fall, const float *chances) {
    const float *scores = scores_at_fall(trellis, fall);
    int branches = 2 * trellis->tree.lanes;
    Step best = {fall, branches, best_sum(scores, chances, branches)};
    for (int branch = 0; branch < branches; branch++) {
        best.branch = min_int(
            best.branch, scores[branch] + chances[branch] >= best.score ? branch : branches - 1);
    }
    return best;
}

static Step last_step(const Trellis *trellis) {
    Step best = {NO_FALL, NO_BRANCH, 0};
    bool whole_letter = false;
    for (int i = 0; i < trellis->fall_count; i++) {
        const Fall *fall = &trellis->falls[i];
        float before = best.score;
        int silence = trellis->evidence->window->count - fall->tick;
        if (2 * silence < trellis->lengths[ELEMENT_GAP].longest + 2) {
            Step open = best_branch(trellis, i, trellis->tree.passing);
            prefer(&best, i, open.branch, open.score);
        }
        prefer(&best, i, NO_BRANCH, fall->junk);
        whole_letter = fall->letter > best.score || (whole_letter && best.score == before);
        prefer(&best, i, TREE_ROOT, fall->letter);
    }
    return whole_letter ? best_branch(trellis, best.fall, trellis->tree.ending) : best;
}

static int rise_of(const Trellis *trellis, Step step) {
    const Fall *fall = &trellis->falls[step.fall];
    int rise = fall->rises_before - 1;
    if (step.branch == NO_BRANCH) {
        while (rise > 0 && trellis->rises[rise - 1].best_start == trellis->rises[rise].best_start) {
            rise--;
        }
        return rise;
    }
    int lanes = trellis->tree.lanes;
    const Lengths *lengths = mark_lengths(trellis, step.branch < lanes ? DIT : DAH, fall->tick);
    Step best = {rise, 0, NEVER};
    for (; rise >= 0 && fall->tick - trellis->rises[rise].tick <= lengths->longest; rise--) {
        prefer(&best, rise, 0,
               trellis->at_rise.rows[rise * lanes + step.branch % lanes] +
                   score_of_length(lengths, fall->tick - trellis->rises[rise].tick));
    }
    return best.fall;
}

static Step element_before(const Trellis *trellis, const Rise *rise, int lane) {
    Step best = {NO_FALL, NO_BRANCH, NEVER};
    for (int i = rise->falls_before - 1; i >= 0; i--) {
        int ticks = rise->tick - trellis->falls[i].tick;
        if (ticks > trellis->lengths[ELEMENT_GAP].longest) {
            break;
        }
        float gap = length_score(trellis, ELEMENT_GAP, ticks);
        prefer(&best, i, trellis->tree.stem[lane],
               trellis->carry_on.rows[i * trellis->tree.lanes + lane] + gap);
    }
    return best;
}

static Step letter_before(const Trellis *trellis, const Rise *rise, bool of_junk) {
    Step best = {NO_FALL, NO_BRANCH, of_junk ? 0 : opening_score(trellis, rise->tick)};
    for (int i = rise->falls_before - 1; i >= 0; i--) {
        const Fall *fall = &trellis->falls[i];
        if (larger(fall->best_letter, fall->best_junk) + MOST_LENGTH_SCORE <= best.score) {
            break;
        }
        float gap = of_junk ? 0 : length_score(trellis, LETTER_GAP, rise->tick - fall->tick);
        prefer(&best, i, TREE_ROOT, fall->letter + gap);
        prefer(&best, i, NO_BRANCH, fall->junk + (of_junk ? 0 : FIRST_LETTER));
    }
    if (best.branch == NO_BRANCH) {
        best.score = best.fall == NO_FALL ? 0 : trellis->falls[best.fall].junk;
        return best;
    }
    return best_branch(trellis, best.fall, trellis->tree.ending);
}

typedef struct {
    Step step;
    int rise;
    bool starts_letter;
} Element;

static void add_element(Path *path, const Trellis *trellis, const Element *element) {
    const Window *window = trellis->evidence->window;
    if (element->starts_letter) {
        path->letters[path->count++] = (PathLetter){.first_mark = path->keying.count};
    }
    PathLetter *letter = &path->letters[path->count - 1];
    Step step = element->step;
    letter->dahs |= (unsigned)(step.branch >= trellis->tree.lanes) << (unsigned)letter->marks++;
    letter->symbol = step.branch == NO_BRANCH ? NULL : trellis->tree.symbols[step.branch];
    letter->score = step.score;
    letter->fall = step.fall;
    keying_add(&path->keying, (Mark){window_sample(window, trellis->rises[element->rise].tick),
                                     window_sample(window, trellis->falls[step.fall].tick), 0});
}

void path_trace(Path *path, const Trellis *trellis) {
    Element elements[MAX_EDGES];
    int count = 0;
    Step step = last_step(trellis);
    path->score = step.score;
    while (step.fall != NO_FALL) {
        int rise = rise_of(trellis, step);
        bool junk = step.branch == NO_BRANCH;
        int lane = junk ? TREE_ROOT : step.branch % trellis->tree.lanes;
        elements[count++] = (Element){step, rise, lane == TREE_ROOT};
        step = lane == TREE_ROOT ? letter_before(trellis, &trellis->rises[rise], junk)
                                 : element_before(trellis, &trellis->rises[rise], lane);
    }
    path->count = 0;
    path->keying.count = 0;
    for (int i = count - 1; i >= 0; i--) {
        bool full =
            path->count == PATH_LETTERS || path->keying.count + SYMBOL_MAX_ELEMENTS > KEYING_MARKS;
        if (elements[i].starts_letter && full) {
            break;
        }
        add_element(path, trellis, &elements[i]);
    }
}

// The best score of each symbol that could end between a letter's start and the next one's.
VECTORISED static void score_rivals(const Trellis *trellis, int start, int next, bool followed,
                                    int near_fall, float *restrict rivals) {
    int branches = 2 * trellis->tree.lanes;
    for (int i = 0; i < branches; i++) {
        rivals[i] = NEVER;
    }
    int fall = near_fall;
    while (fall > 0 && trellis->falls[fall - 1].tick > start) {
        fall--;
    }
    for (; fall < trellis->fall_count && trellis->falls[fall].tick <= next; fall++) {
        const float *scores = scores_at_fall(trellis, fall);
        int gap = next - trellis->falls[fall].tick;
        float plus = followed ? length_score(trellis, LETTER_GAP, gap) : 0;
        for (int i = 0; i < branches; i++) {
            rivals[i] = larger(rivals[i], scores[i] + trellis->tree.ending[i] + plus);
        }
    }
}

void path_weigh_letter(const Path *path, const Trellis *trellis, int index, Letter *letter) {
    const Window *window = trellis->evidence->window;
    const PathLetter *found = &path->letters[index];
    const Mark *marks = path->keying.marks + found->first_mark;
    bool followed = index + 1 < path->count && found[1].symbol;
    int next =
        index + 1 < path->count ? window_tick(window, marks[found->marks].down) : window->count;
    float rivals[2 * TREE_MAX_LANES];
    score_rivals(trellis, window_tick(window, marks->down), next, followed, found->fall, rivals);

    int gap = next - trellis->falls[found->fall].tick;
    float apart = followed ? length_score(trellis, LETTER_GAP, gap) : 0;
    float joined = followed ? length_score(trellis, ELEMENT_GAP, gap) + 1 : NEVER;
    float total = 1 + expf(smaller(CONFIDENCE_SCALE * (joined - apart), 0));
    Ranked likeliest[LETTER_ALTERNATIVES] = {0};
    for (int i = 0; i < 2 * trellis->tree.lanes; i++) {
        float behind = found->score + apart - rivals[i];
        if (behind < FAINTEST_RIVAL && trellis->tree.symbols[i] != found->symbol) {
            float chance = expf(-CONFIDENCE_SCALE * larger(behind, 0));
            total += chance;
            rank(likeliest, LETTER_ALTERNATIVES, (Ranked){chance, i});
        }
    }
    *letter = (Letter){.symbol = found->symbol, .confidence = 1 / total};
    for (int i = 0; i < LETTER_ALTERNATIVES && likeliest[i].score > 0; i++) {
        letter->alternatives[i] =
            (Alternative){trellis->tree.symbols[likeliest[i].index], likeliest[i].score / total};
    }
}

void path_teach(const Path *path, int index, int64_t previous_up, Fist *fist) {
    const PathLetter *letter = &path->letters[index];
    const Mark *marks = path->keying.marks + letter->first_mark;
    if (!letter->symbol) {
        return;
    }
    if (previous_up >= 0 && marks->down > previous_up) {
        fist_learn_space(fist, (float)(marks->down - previous_up));
    }
    for (int i = 0; i < letter->marks; i++) {
        if (i > 0) {
            fist_learn_element(fist, ELEMENT_GAP, (float)(marks[i].down - marks[i - 1].up));
        }
        SegmentKind kind = letter->dahs >> (unsigned)i & 1U ? DAH : DIT;
        fist_learn_element(fist, kind, (float)(marks[i].up - marks[i].down));
    }
}

Mark path_extent(const Path *path, int index) {
    const PathLetter *letter = &path->letters[index];
    const Mark *marks = path->keying.marks + letter->first_mark;
    return (Mark){marks[0].down, marks[letter->marks - 1].up, 0};
}
