#include "decoder/reader.h"

#include <math.h>
#include <stdlib.h>

#include "common/memory.h"
#include "decoder/impostor.h"

// In samples: 50, 20 and 8 WPM. Each finds speeds within a factor of two.
static const float GUESSED_DITS[] = {6, 15, 36};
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

static const float MOVED_MISSED = 0.15F; // a carrier that is easier to predict has not moved

// A carrier this hard to predict and this strong for each tick is read in a wide band.
static const float SWING_MISSED = 0.6F;
static const float SWING_SNR = 8;

struct Reader {
    Window window;
    Evidence evidence;
    Trellis *trellis;
    Keying free_keying;
    Ticks free_scores;
    Reading trial;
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
    window_fill(window, stretch->stream, stretch->from, stretch->until, tuning->center_hz,
                CARRIER_DIT, false);
    return carrier_find(window, window_tick(window, stretch->from), tuning->own, freq_hz);
}

static void learn_carrier(Reader *reader, const Stretch *stretch) {
    evidence_start(&reader->evidence, &reader->window, window_tick(&reader->window, stretch->from));
    evidence_free_keying(&reader->evidence, &reader->free_keying, &reader->free_scores);
    evidence_refine(&reader->evidence, stretch->settled, &reader->free_keying);
}

// Leaves the evidence from a carrier that was learnt with no thought of rhythm.
static void gather_evidence(Reader *reader, const Stretch *stretch, double freq_hz, float dit) {
    int64_t from = stretch->from;
    if (stretch->settled) {
        from -= (int64_t)larger(CONTEXT_DITS * dit, LEAST_CONTEXT);
        from = from > stretch->settled_from ? from : stretch->settled_from;
    }
    window_fill(&reader->window, stretch->stream, from, stretch->until, freq_hz, dit,
                stretch->faint);
    learn_carrier(reader, stretch);
    const Window *window = &reader->window;
    if (!window->crowded && reader->evidence.missed > SWING_MISSED &&
        reader->evidence.snr > SWING_SNR * (float)window->span) {
        window_widen(&reader->window, stretch->stream);
        learn_carrier(reader, stretch);
    }
}

static void search(Reader *reader, const Stretch *stretch, const Fist *fist, Reading *reading) {
    trellis_fill(reader->trellis, &reader->evidence, fist, stretch->settled != NULL);
    path_trace(&reading->path, reader->trellis);
    reading->clarity = reading->path.score / (float)max_int(reading->path.keying.count, 1);
}

static void judge(Reader *reader, const Stream *stream, const Fist *fist, Reading *reading) {
    const Window *window = &reader->window;
    const Path *path = &reading->path;
    const float *free_scores = ticks_of(reader->free_scores);
    evidence_free_keying(&reader->evidence, &reader->free_keying, &reader->free_scores);
    float lead = 0;
    for (int i = 0; i < path->count; i++) {
        const PathLetter *letter = &path->letters[i];
        int64_t up = path_extent(path, i).up;
        int64_t next = i + 1 < path->count ? path_extent(path, i + 1).down : up + window->span * 4;
        float now = letter->score - free_scores[window_tick(window, (up + next) / 2)];
        reading->fits[i] = now - lead - MARK_TOLL * (float)letter->marks;
        lead = now;
        reading->powers[i] = evidence_power(&reader->evidence,
                                            path->keying.marks + letter->first_mark, letter->marks);
        reading->fits[i] -= impostor_penalty(stream, path, i, fist, reading->powers[i]);
        reading->letters[i] = (Letter){0};
        if (letter->symbol) {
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

static void retune(const Reader *reader, const Stream *stream, Reading *reading) {
    const Window *window = &reader->window;
    double moved_hz = 0;
    reading->moved = reader->evidence.missed > MOVED_MISSED &&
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
    gather_evidence(reader, stretch, freq_hz, fist_dit(fist));
    search(reader, stretch, fist, reading);
    if (reading->path.count > 0 && reading->clarity < CLEAR) {
        evidence_refine(&reader->evidence, stretch->settled, &reading->path.keying);
        search(reader, stretch, fist, reading);
    }
    judge(reader, stretch->stream, fist, reading);
    retune(reader, stretch->stream, reading);
}

static bool try_speed(Reader *reader, const Stretch *stretch, double freq_hz, float near,
                      Reading *reading) {
    gather_evidence(reader, stretch, freq_hz, near);
    evidence_free_keying(&reader->evidence, &reader->free_keying, &reader->free_scores);
    float fit = 0;
    float dit = fist_guess_dit(&reader->free_keying, near, &fit);
    if (reader->free_keying.count == 0 || fit < -0.7F * (float)reader->free_keying.count - 1) {
        return false;
    }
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
    retune(reader, stretch->stream, reading);
    float unusual = logf(fist_dit(&learnt) / USUAL_DIT) / SPEED_SPREAD;
    reading->fit -= unusual * unusual / 2;
    return path->count > 0;
}

bool reader_explore(Reader *reader, const Stretch *stretch, double freq_hz, Reading *reading) {
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(GUESSED_DITS); i++) {
        if (try_speed(reader, stretch, freq_hz, GUESSED_DITS[i], &reader->trial) &&
            (!found || reader->trial.fit > reading->fit)) {
            *reading = reader->trial;
            found = true;
        }
    }
    return found;
}
