#include "decoder/reader.h"

#include <math.h>
#include <stdlib.h>

#include "common/memory.h"
#include "decoder/impostor.h"

// In samples: 20, 50 and 8 WPM. Each finds speeds within a factor of two.
static const float GUESSED_DITS[] = {15, 6, 36};
static const float CARRIER_DIT = 15;    // gives ticks that pass the whole of a channel's range
static const float SHORTEST_DIT = 3.7F; // 80 WPM
// How far back the carrier is learnt from. Longer helps weak signals a little, and costs time.
static const float CONTEXT_DITS = 24;
static const float LEAST_CONTEXT = 256;
static const float CLEAR = 25; // nats for each mark, below which a second pass pays
// Speeds far from 22 WPM are rarer. That settles whether a lone mark is a dit or a dah.
static const float USUAL_DIT = 13.6F;
static const float SPEED_SPREAD = 0.55F;

// In nats. Morse must beat keying with no rhythm by this much for each mark, just to break even.
static const float MARK_TOLL = 1.3F;

static const float MOVED_SHARE = 0.2F;   // of the channel's level; a stronger carrier has not moved
static const float MOVED_MISSED = 0.15F; // a carrier that is easier to predict has not moved

static const float UNSTEADY_MISSED = 0.3F; // lower gives more signals fine ticks, which cost time

// A carrier this hard to predict and this strong over the noise is read in a wide band.
static const float SWING_MISSED = 0.6F;
static const float STEP_SHARE = 0.1F; // of the loudest level
static const float SWING_SNR = 8;

// Under these, there is nothing to read. Higher saves time on idle channels, and misses faint
// marks.
static const float LEAST_LEVEL = 0.7F;   // of the noise in a sample
static const float LEAST_FREE_SCORE = 3; // nats

// In nats. A faint signal is dear to search, so a guess this far behind an earlier one is dropped.
static const float GUESS_MARGIN = 2;
// A guess that fits this well, in nats for each of this many marks, ends the search.
static const float SURE_FIT = 1.8F;
static const int SURE_MARKS = 6;

// In nats. Where samples are lost, rhythm alone could make up a letter.
static const float LEAST_EVIDENCE = 0.5F;

struct Reader {
    Window window;
    Evidence evidence;
    FreeScores free_scores;
    Keying free_keying;
    Reading trial;
    Trellis *trellis;
};

Reader *reader_create(const Alphabet *alphabet) {
    Reader *reader = allocate(1, sizeof *reader);
    reader->trellis = trellis_create(alphabet);
    return reader;
}

void reader_destroy(Reader *reader) {
    trellis_destroy(reader->trellis);
    free(reader);
}

bool reader_find_carrier(Reader *reader, const Stretch *stretch, double *freq_hz) {
    Window *window = &reader->window;
    const Tuning *tuning = &stretch->stream->tuning;
    if (stream_highest_level(stretch->stream, stretch->from) <
        LEAST_LEVEL * stretch->stream->usual_noise) {
        return false;
    }
    window_fill(window, stretch->stream, stretch->from, stretch->until, tuning->center_hz,
                CARRIER_DIT, false);
    return carrier_find(window, window_tick(window, stretch->from), tuning->own, freq_hz);
}

static float free_score(Reader *reader) {
    float score = evidence_score_freely(&reader->evidence, &reader->free_scores);
    evidence_free_keying(&reader->evidence, &reader->free_scores, &reader->free_keying);
    return score;
}

// False if there is nothing to learn it from.
static bool learn_carrier(Reader *reader, const Stretch *stretch) {
    evidence_start(&reader->evidence, &reader->window, window_tick(&reader->window, stretch->from));
    if (free_score(reader) < LEAST_FREE_SCORE && !stretch->settled) {
        return false;
    }
    evidence_refine(&reader->evidence, stretch->settled, &reader->free_keying);
    return true;
}

static bool is_swinging(const Reader *reader, const Stream *stream) {
    return reader->evidence.missed > SWING_MISSED &&
           reader->window.unit > SWING_SNR * stream->usual_noise;
}

// Whether the channel is about as loud as ever somewhere that no mark was seen.
static bool has_stepped(const Reader *reader, const Stretch *stretch) {
    const Stream *stream = stretch->stream;
    float least = larger(STEP_SHARE * reader->window.unit, SWING_SNR * stream->usual_noise);
    int64_t first = stretch->from / NARROW_BLOCK * NARROW_BLOCK + NARROW_BLOCK;
    for (int64_t at = first; stretch->settled && at + NARROW_BLOCK <= stretch->until;
         at += NARROW_BLOCK) {
        if (stream_level(stream, at) > least &&
            keying_sum(&reader->free_keying, at, at + NARROW_BLOCK).marks == 0) {
            return true;
        }
    }
    return false;
}

// Leaves the evidence from a carrier that was learnt with no thought of rhythm.
static bool gather_evidence(Reader *reader, const Stretch *stretch, double freq_hz, float dit) {
    int64_t from = stretch->from;
    if (stretch->settled) {
        from -= (int64_t)larger(CONTEXT_DITS * dit, LEAST_CONTEXT);
        from = from > stretch->settled_from ? from : stretch->settled_from;
    }
    window_fill(&reader->window, stretch->stream, from, stretch->until, freq_hz, dit,
                stretch->faint);
    if (!learn_carrier(reader, stretch)) {
        return false;
    }
    if (!reader->window.crowded &&
        (is_swinging(reader, stretch->stream) || has_stepped(reader, stretch))) {
        window_widen(&reader->window, stretch->stream);
        return learn_carrier(reader, stretch);
    }
    return true;
}

static void search(Reader *reader, const Stretch *stretch, const Fist *fist, Reading *reading) {
    trellis_fill(reader->trellis, &reader->evidence, fist, stretch->settled != NULL);
    path_trace(&reading->path, reader->trellis);
    reading->clarity = reading->path.score / (float)max_int(reading->path.keying.count, 1);
}

static void judge(Reader *reader, const Stream *stream, const Fist *fist, Reading *reading) {
    const Window *window = &reader->window;
    const Path *path = &reading->path;
    const float *free_scores = reader->free_scores.up;
    evidence_score_freely(&reader->evidence, &reader->free_scores);
    reading->unsteady = reader->evidence.missed > UNSTEADY_MISSED;
    float voice = reader->evidence.missed > SWING_MISSED ? impostor_voice_penalty(path) : 0;
    float lead = 0;
    for (int i = 0; i < path->count; i++) {
        const PathLetter *letter = &path->letters[i];
        int64_t up = path_extent(path, i).up;
        int64_t next = i + 1 < path->count ? path_extent(path, i + 1).down : up + window->span * 4;
        float now = letter->score - free_scores[window_tick(window, (up + next) / 2)];
        reading->fits[i] = now - lead - (MARK_TOLL + voice) * (float)letter->marks;
        lead = now;
        reading->powers[i] = evidence_power(&reader->evidence,
                                            path->keying.marks + letter->first_mark, letter->marks);
        reading->fits[i] -= impostor_penalty(stream, path, i, fist, reading->powers[i]);
        reading->letters[i] = (Letter){0};
        if (letter->symbol &&
            evidence_for(&reader->evidence, path->keying.marks + letter->first_mark,
                         letter->marks) > LEAST_EVIDENCE) {
            path_weigh_letter(path, reader->trellis, i, &reading->letters[i]);
        }
    }
    reading->fit = path->score - free_scores[window->count] - MARK_TOLL * (float)path->keying.count;
    for (int i = 0; i < path->keying.count; i++) {
        Mark *mark = &reading->path.keying.marks[i];
        mark->power = window_power(window, mark->down, mark->up);
    }
    reading->excess_noise = evidence_excess_noise(&reader->evidence);
}

// The sidebands of a carrier that has moved away are easy to predict, but far weaker than it is.
static bool may_have_moved(const Reader *reader, const Stretch *stretch, const Reading *reading) {
    int count = reading->path.count;
    return count > 0 && (reader->evidence.missed > MOVED_MISSED ||
                         reading->powers[count - 1] <
                             MOVED_SHARE * stream_highest_level(stretch->stream, stretch->from));
}

static void retune(const Reader *reader, const Stretch *stretch, Reading *reading) {
    const Stream *stream = stretch->stream;
    const Window *window = &reader->window;
    double moved_hz = 0;
    reading->moved = may_have_moved(reader, stretch, reading) &&
                     carrier_moved(window, &reading->path.keying, &moved_hz) &&
                     moved_hz > stream->tuning.free.low_hz &&
                     moved_hz < stream->tuning.free.high_hz;
    reading->freq_hz = reading->moved ? moved_hz : window->freq_hz;
    if (!reading->moved && reading->path.count > 0) {
        reading->freq_hz = carrier_refine(window, 0, window->freq_hz);
    }
}

void reader_follow(Reader *reader, const Stretch *stretch, double freq_hz, const Fist *fist,
                   Reading *reading) {
    reading->fist = *fist;
    if (!gather_evidence(reader, stretch, freq_hz, fist_dit(fist))) {
        reading->path.count = 0;
        return;
    }
    search(reader, stretch, fist, reading);
    if (reading->path.count > 0 && reading->clarity < CLEAR) {
        evidence_refine(&reader->evidence, stretch->settled, &reading->path.keying);
        search(reader, stretch, fist, reading);
    }
    judge(reader, stretch->stream, fist, reading);
    retune(reader, stretch, reading);
}

// `best_guess` is the best fit of a guessed speed so far.
static bool try_speed(Reader *reader, const Stretch *stretch, double freq_hz, float near,
                      float *best_guess, Reading *reading) {
    if (!gather_evidence(reader, stretch, freq_hz, near) || free_score(reader) < LEAST_FREE_SCORE) {
        return false;
    }
    float fit = 0;
    float dit = fist_guess_dit(&reader->free_keying, near, &fit);
    if (fit < -0.7F * (float)reader->free_keying.count - 1 ||
        (stretch->faint && fit < *best_guess - GUESS_MARGIN)) {
        return false;
    }
    *best_guess = larger(*best_guess, fit);
    fist_start(&reading->fist, larger(dit, SHORTEST_DIT));
    search(reader, stretch, &reading->fist, reading);
    const Path *path = &reading->path;
    Fist learnt = reading->fist;
    for (int i = 0; i + 1 < path->count; i++) {
        path_teach(path, i, i > 0 ? path_extent(path, i - 1).up : -1, &learnt);
    }
    fist_settle(&learnt);
    evidence_refine(&reader->evidence, stretch->settled, &path->keying);
    search(reader, stretch, &learnt, reading);
    judge(reader, stretch->stream, &learnt, reading);
    retune(reader, stretch, reading);
    float unusual = logf(fist_dit(&learnt) / USUAL_DIT) / SPEED_SPREAD;
    reading->fit -= unusual * unusual / 2;
    return path->count > 0;
}

bool reader_explore(Reader *reader, const Stretch *stretch, double freq_hz, Reading *reading) {
    bool found = false;
    float best_guess = -INFINITY;
    for (size_t i = 0; i < COUNT_OF(GUESSED_DITS); i++) {
        if (try_speed(reader, stretch, freq_hz, GUESSED_DITS[i], &best_guess, &reader->trial) &&
            (!found || reader->trial.fit > reading->fit)) {
            *reading = reader->trial;
            found = true;
        }
        if (found && reading->path.keying.count >= SURE_MARKS &&
            reading->fit > SURE_FIT * (float)reading->path.keying.count) {
            break;
        }
    }
    return found;
}
