#include "decoder/spotter/consensus.h"

#include <math.h>
#include <string.h>

#include "decoder/spotter/call_distance.h"

// The odds, before reading them, that two copies near one frequency are of one call.
#define SAME_CALL_ODDS 0.5
// The odds at which a copy counts as one of a call, and at which that call is tried for it.
#define SUPPORT_ODDS 5.0
#define SEED_ODDS 0.2
// Rivals this far behind are not looked up. Lower costs time.
#define NEGLIGIBLE 1e-5
// Lets the search start from a reading that is not yet a call.
#define MISSHAPEN_PRIOR 1e-20

enum {
    MAX_EDITS = 4, // steps from the best reading
    MAX_SEEDS = 2 * CONSENSUS_MAX_COPIES,
    MIN_SHARED_CHARACTERS = 3, // for an earlier copy to be compared at all
};

typedef struct {
    CallText call;
    double score; // its prior times the likelihood of the copies
} Candidate;

typedef struct {
    Candidate best;
    double total; // of all the scores
} Rivals;

// The likelihood of all the copies, for every call one edit away.
typedef struct {
    double changed[CALL_MAX_LENGTH][CHARACTER_SLOTS];
    double added[CALL_MAX_LENGTH + 1][CHARACTER_SLOTS];
    double dropped[CALL_MAX_LENGTH];
} EditLikelihoods;

static uint64_t character_set(const Copy *copy) {
    uint64_t set = 0;
    for (size_t i = 0; i < copy->count; i++) {
        int index = character_index(copy->glyphs[i].character);
        set |= index < 0 ? 0 : (uint64_t)1 << index;
    }
    return set;
}

static bool may_be_related(const Copy *a, const Copy *b) {
    return __builtin_popcountll(character_set(a) & character_set(b)) >= MIN_SHARED_CHARACTERS ||
           call_distance(a->reading.text, b->reading.text) <= 1;
}

static double prior_of(const Consensus *consensus, const CallText *call) {
    return call_prior_of(consensus->prior, call->text, consensus->copies[0]->sending.freq_hz);
}

// A copy that is not of the call is of another one, or means nothing.
static void add_copy(Consensus *consensus, const Copy *copy) {
    size_t at = consensus->count++;
    consensus->copies[at] = copy;
    match_prepare(&consensus->matches[at], consensus->spelling, copy);
    double prior = prior_of(consensus, &copy->reading);
    double as_read =
        prior > 0 ? prior * match_call(&consensus->matches[at], copy->reading.text) : 0;
    consensus->scales[at] = SAME_CALL_ODDS / (consensus->clutter + as_read);
}

static double odds_of(const Consensus *consensus, size_t at, const CallText *call) {
    return consensus->scales[at] * match_call(&consensus->matches[at], call->text);
}

// The newest copy is of the call for certain; each earlier one may be.
static double score_of(const Consensus *consensus, const CallText *call) {
    double score = fmax(prior_of(consensus, call), MISSHAPEN_PRIOR);
    for (size_t at = 0; at < consensus->count; at++) {
        score *= (at > 0) + odds_of(consensus, at, call);
    }
    return score;
}

static void weigh_edits(const Consensus *consensus, const char *call, EditLikelihoods *all) {
    size_t length = strlen(call);
    for (size_t at = 0; at < consensus->count; at++) {
        MatchEdits edits;
        match_edits(&consensus->matches[at], call, &edits);
        double scale = consensus->scales[at];
        for (size_t i = 0; i <= length; i++) {
            for (int c = 0; c < CHARACTER_SLOTS; c++) {
                double odds = scale * edits.added[i][c];
                all->added[i][c] = at ? all->added[i][c] * (1 + odds) : odds;
            }
        }
        for (size_t i = 0; i < length; i++) {
            for (int c = 0; c < CHARACTER_SLOTS; c++) {
                double odds = scale * edits.changed[i][c];
                all->changed[i][c] = at ? all->changed[i][c] * (1 + odds) : odds;
            }
            double odds = scale * edits.dropped[i];
            all->dropped[i] = at ? all->dropped[i] * (1 + odds) : odds;
        }
    }
}

// Enters the call with `removed` characters at `at` replaced by `character`, if that is not 0.
static void enter_edit(const Consensus *consensus, const CallText *call, size_t at, size_t removed,
                       char character, double likelihood, Rivals *rivals) {
    if (likelihood * consensus->most_prior < NEGLIGIBLE * rivals->best.score) {
        return;
    }
    Candidate rival = {0};
    memcpy(rival.call.text, call->text, at);
    rival.call.text[at] = character;
    const char *rest = call->text + at + removed;
    memcpy(rival.call.text + at + (character != 0), rest, strlen(rest));
    rival.score = likelihood * prior_of(consensus, &rival.call);
    rivals->total += rival.score;
    if (rival.score > rivals->best.score) {
        rivals->best = rival;
    }
}

// The candidate against every call that is one edit away from it.
static Rivals find_rivals(const Consensus *consensus, const Candidate *candidate) {
    EditLikelihoods all = {0};
    const CallText *call = &candidate->call;
    weigh_edits(consensus, call->text, &all);
    Rivals rivals = {*candidate, candidate->score};
    size_t length = strlen(call->text);
    for (size_t at = 0; at <= length; at++) {
        // Of the edits that give the same call, only the first is entered.
        char previous = at ? call->text[at - 1] : '\0';
        for (int i = 0; i < CHARACTER_COUNT; i++) {
            char character = CALL_CHARACTERS[i];
            if (length < CALL_MAX_LENGTH && character != previous) {
                enter_edit(consensus, call, at, 0, character, all.added[at][i], &rivals);
            }
            if (at < length && character != call->text[at]) {
                enter_edit(consensus, call, at, 1, character, all.changed[at][i], &rivals);
            }
        }
        if (at < length && call->text[at] != previous) {
            enter_edit(consensus, call, at, 1, '\0', all.dropped[at], &rivals);
        }
    }
    return rivals;
}

static size_t add_seed(const Consensus *consensus, const CallText *text, Candidate *seeds,
                       size_t count) {
    CallText call = {0};
    for (size_t from = 0, to = 0; text->text[from]; from++) {
        if (character_index(text->text[from]) >= 0) {
            call.text[to++] = text->text[from];
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (memcmp(&seeds[i].call, &call, sizeof(call)) == 0) {
            return count;
        }
    }
    if (!call.text[0] || (count > 0 && !calls_resemble(call.text, seeds[0].call.text) &&
                          odds_of(consensus, 0, &call) < SEED_ODDS)) {
        return count;
    }
    seeds[count] = (Candidate){call, score_of(consensus, &call)};
    return count + 1;
}

static Rivals climb(const Consensus *consensus, Candidate start) {
    Rivals rivals = find_rivals(consensus, &start);
    for (int step = 0; step < MAX_EDITS && rivals.best.score > start.score; step++) {
        start = rivals.best;
        rivals = find_rivals(consensus, &start);
    }
    return rivals;
}

static Rivals search(const Consensus *consensus) {
    Candidate seeds[MAX_SEEDS] = {0};
    size_t count = 0;
    for (size_t at = 0; at < consensus->count; at++) {
        count = add_seed(consensus, &consensus->copies[at]->reading, seeds, count);
        count = add_seed(consensus, &consensus->copies[at]->guess, seeds, count);
    }
    size_t best = 0;
    for (size_t i = 1; i < count; i++) {
        best = seeds[i].score > seeds[best].score ? i : best;
    }
    Rivals rivals = climb(consensus, seeds[best]);
    for (size_t i = 0; i < count; i++) {
        if (call_distance(seeds[i].call.text, rivals.best.call.text) > 1) {
            rivals.total += seeds[i].score;
        }
    }
    return rivals;
}

bool consensus_find(Consensus *consensus, const Copy *newest, const Copy *const *earlier,
                    size_t earlier_count, Verdict *verdict) {
    consensus->count = 0;
    consensus->most_prior = call_prior_most(consensus->prior, newest->sending.freq_hz);
    // Among much rubbish, some of it will look like a call by chance.
    consensus->clutter = 1;
    for (size_t i = 0; i < earlier_count; i++) {
        consensus->clutter += earlier[i]->guess.text[0] == '\0';
    }
    add_copy(consensus, newest);
    for (size_t i = 0; i < earlier_count && consensus->count < CONSENSUS_MAX_COPIES; i++) {
        if (may_be_related(newest, earlier[i])) {
            add_copy(consensus, earlier[i]);
        }
    }
    if (consensus->count == 1 && prior_of(consensus, &newest->reading) == 0) {
        return false;
    }
    Rivals rivals = search(consensus);
    const CallText *call = &rivals.best.call;
    if (prior_of(consensus, call) == 0 || odds_of(consensus, 0, call) < SUPPORT_ODDS) {
        return false;
    }
    double meaningless = consensus->scales[0] * consensus->clutter;
    *verdict = (Verdict){.call = *call,
                         .confidence = (float)(rivals.best.score / (rivals.total + meaningless))};
    for (size_t at = 0; at < consensus->count; at++) {
        if (odds_of(consensus, at, call) >= SUPPORT_ODDS) {
            verdict->copies[verdict->count++] = consensus->copies[at];
        }
    }
    return true;
}
