// Each reading takes all that follows the last final letter afresh. A letter
// becomes final once enough has been heard after it.
#include "decoder/decoder.h"

#include <math.h>
#include <stdlib.h>

#include "common/memory.h"
#include "decoder/senders.h"
#include "decoder/squelch.h"

// Lengths are in samples, 250 to the second.
enum {
    REST = 2 * NARROW_BLOCK, // the least time between readings
    MOST_RESTS = 3,          // times that the wait doubles while a signal is not Morse
    IDLE_REACH = 256,        // how far back an over may prove to have started
    LEAST_LAG = 80,
    WEAK_LAG = 160,
    LONGEST_TAIL = 1800,  // undecided; it must fit in a window
    ENOUGH_MARKS = 9,     // to be sure of a new sender's speed
    ENOUGH_LETTERS = 5,   // and of its spacing
    LONGEST_SPACE = 1250, // a longer gap says nothing about a sender's spacing
};

static const float LAG_DITS = 5;
static const float FAINT_LEVEL = 4; // of the highest level over the noise: about 1 dB in 500 Hz
static const float PLAIN_GAP_DITS = 4.6F;
static const float WEAK_CLARITY = 20;
static const float PAUSE_WORDS = 1.4F;          // word gaps after which anyone may be sending
static const float STRANGER_PAUSE_WORDS = 2.1F; // stretched letter gaps are shorter than this
static const float OVER_WORDS = 1.8F;           // word gaps that part two overs
static const float FREQUENCY_GAIN = 0.6F;
static const float POWER_GAIN = 0.3F;
static const float NOISE_SCALE_GAIN = 0.3F;
static const float TOLERATED_NOISE = 1.2F;
static const float MOST_NOISE_SCALE = 1000;
static const float SNR_BANDWIDTH_HZ = 500;
static const float MOST_SNR_DB = 99;

struct Decoder {
    Stream stream;
    Senders senders;
    Squelch squelch;
    Keying keying;       // final marks, then those of the last reading
    int64_t anchor;      // everything before it is final
    int64_t over_start;  // of the current sender's over
    int64_t last_read;   // the stream's end at the last reading
    int64_t open_from;   // where the first undecided letter may start
    bool settled;        // a sender is in the middle of an over
    bool sender_changed; // since the last letter
    int rests;           // readings in a row that were not Morse
    float floor;         // noise per sample
    double last_end_s;   // of the last letter passed
    Letter draft[DRAFT_LETTERS];
    int draft_count;
};

Decoder *decoder_create(double rate_hz, int64_t first_block) {
    Decoder *decoder = allocate(1, sizeof *decoder);
    stream_start(&decoder->stream, rate_hz, first_block);
    decoder->anchor = decoder->stream.start;
    decoder->open_from = decoder->anchor;
    decoder->last_read = decoder->anchor;
    decoder->last_end_s = -INFINITY;
    return decoder;
}

void decoder_destroy(Decoder *decoder) {
    free(decoder);
}

static double time_of(const Decoder *decoder, int64_t sample) {
    return ((double)sample - NARROW_BLOCK / 2.0) / decoder->stream.rate_hz;
}

int64_t decoder_sample_at(const Decoder *decoder, double time_s) {
    return llround(time_s * decoder->stream.rate_hz) + NARROW_BLOCK / 2;
}

static Letter describe(const Decoder *decoder, const Reading *reading, int index,
                       const Fist *fist) {
    double rate_hz = decoder->stream.rate_hz;
    Mark extent = path_extent(&reading->path, index);
    Letter letter = reading->letters[index];
    letter.start_s = time_of(decoder, extent.down);
    letter.end_s = time_of(decoder, extent.up);
    letter.freq_hz = reading->freq_hz;
    letter.wpm = 1.2F * (float)rate_hz / fist_dit(fist);
    float noise = decoder->floor * SNR_BANDWIDTH_HZ / (float)rate_hz;
    letter.snr_db = clamp(10 * log10f(reading->powers[index] / noise), -MOST_SNR_DB, MOST_SNR_DB);
    return letter;
}

// Done as late as can be, when most is known of the sender's spacing.
static void space_out(const Decoder *decoder, const Fist *fist, double previous_end_s,
                      Letter *letter) {
    float gap = (float)fmin((letter->start_s - previous_end_s) * decoder->stream.rate_hz, 1e6);
    letter->starts_over |= gap > OVER_WORDS * fist_length(fist, WORD_GAP);
    letter->space_probability =
        letter->starts_over ? 1 : fist_space_probability(fist, larger(gap, 1));
    letter->starts_word = letter->space_probability > 0.5F;
}

static void start_over(Decoder *decoder, const Choice *choice) {
    int64_t start = path_extent(&choice->reading.path, 0).down;
    int64_t silence = start - decoder->senders.current.heard;
    const Fist *before = &decoder->senders.current.fist;
    // A carrier that jumps in the middle of a word is still the same sender's.
    bool unbroken = (float)silence < fist_length(before, WORD_GAP) &&
                    fist_is_like(before, &choice->reading.fist);
    bool same = senders_adopt(&decoder->senders, choice) || unbroken;
    if (!same ||
        (!decoder->settled && (float)silence > 2 * fist_length(&choice->reading.fist, WORD_GAP))) {
        squelch_start_over(&decoder->squelch, choice->slot != STRANGER,
                           same && silence < LONGEST_SPACE);
    }
    decoder->senders.current.heard = same ? decoder->senders.current.heard : 0;
    decoder->sender_changed = !same && silence > 5 * fist_dit(&choice->reading.fist);
    decoder->over_start = start;
}

static void commit(Decoder *decoder, const Reading *reading, int count) {
    Sender *sender = &decoder->senders.current;
    Squelch *squelch = &decoder->squelch;
    const Path *path = &reading->path;
    int passed = squelch->passed;
    for (int i = 0; i < count; i++) {
        Mark extent = path_extent(path, i);
        bool spaced = sender->heard > 0 && extent.down - sender->heard < LONGEST_SPACE;
        path_teach(path, i, spaced ? sender->heard : -1, &sender->fist);
        sender->heard = extent.up;
        sender->power += POWER_GAIN * (reading->powers[i] - sender->power);
        Letter letter = describe(decoder, reading, i, &sender->fist);
        letter.starts_over = decoder->sender_changed;
        decoder->sender_changed = false;
        squelch_add(squelch, letter.symbol ? &letter : NULL, reading->fits[i]);
    }
    fist_settle(&sender->fist);
    decoder->anchor = sender->heard;
    for (int i = passed; i < squelch->passed; i++) {
        space_out(decoder, &sender->fist, decoder->last_end_s, &squelch->letters[i]);
        decoder->last_end_s = squelch->letters[i].end_s;
    }
    if (squelch->passed > passed) {
        senders_remember(&decoder->senders);
    }
    decoder->settled = squelch->credit > 0;
    decoder->rests = decoder->settled ? 0 : min_int(decoder->rests + 1, MOST_RESTS);
}

static float pause_length(const Decoder *decoder, const Choice *choice) {
    bool sure = choice->slot != STRANGER || (choice->follows && !decoder->sender_changed &&
                                             choice->reading.fist.space_count > 3);
    return fist_length(&choice->reading.fist, WORD_GAP) *
           (sure ? PAUSE_WORDS : STRANGER_PAUSE_WORDS);
}

// Long gaps part either one-letter words, or letters that are sent far apart. It takes a few to
// tell.
static bool shows_spacing(const Reading *reading) {
    const Path *path = &reading->path;
    for (int i = 1; i < path->count; i++) {
        int64_t gap = path_extent(path, i).down - path_extent(path, i - 1).up;
        if ((float)gap < PLAIN_GAP_DITS * fist_dit(&reading->fist)) {
            return true;
        }
    }
    return path->count > ENOUGH_LETTERS;
}

// How many letters can be made final. `paused` tells that the over ends with them.
static int count_ripe(const Decoder *decoder, const Choice *choice, int64_t until, bool *paused) {
    const Path *path = &choice->reading.path;
    float pause = pause_length(decoder, choice);
    float lag = larger(LAG_DITS * fist_dit(&choice->reading.fist),
                       choice->reading.clarity < WEAK_CLARITY ? WEAK_LAG : LEAST_LAG);
    int64_t previous_up = decoder->anchor;
    int ripe = 0;
    for (int i = 0; i <= path->count; i++) {
        Mark next = i < path->count ? path_extent(path, i) : (Mark){until, until, 0};
        bool after_letter = i > 0 || choice->follows;
        if (after_letter && (float)(next.down - previous_up) > pause) {
            *paused = true;
            return i;
        }
        ripe += i < path->count && (float)(until - next.up) >= lag;
        previous_up = next.up;
    }
    // A mark that is no Morse may yet prove to belong to the letter after it.
    while (ripe > 0 && ripe < path->count && !path->letters[ripe - 1].symbol) {
        ripe--;
    }
    bool too_long = until - decoder->anchor > LONGEST_TAIL;
    bool enough = path->keying.count >= ENOUGH_MARKS &&
                  (choice->follows || choice->slot != STRANGER || shows_spacing(&choice->reading));
    return !choice->doubtful || enough || too_long ? ripe : 0;
}

static void write_draft(Decoder *decoder, const Reading *reading, int from, int64_t until) {
    const Squelch *squelch = &decoder->squelch;
    int count = 0;
    float fit = 0;
    for (int i = squelch->passed; i < squelch->count && count < DRAFT_LETTERS; i++) {
        decoder->draft[count++] = squelch->letters[i];
    }
    for (int i = from; i < reading->path.count && count < DRAFT_LETTERS; i++) {
        float silence = (float)(until - path_extent(&reading->path, i).up);
        if (reading->letters[i].symbol && silence > 1.5F * fist_dit(&reading->fist)) {
            decoder->draft[count++] = describe(decoder, reading, i, &reading->fist);
            fit += reading->fits[i];
        }
    }
    decoder->draft_count = squelch_would_pass(squelch, fit) ? count : 0;
    for (int i = 0; i < decoder->draft_count; i++) {
        double previous_end_s = i > 0 ? decoder->draft[i - 1].end_s : decoder->last_end_s;
        space_out(decoder, &reading->fist, previous_end_s, &decoder->draft[i]);
    }
}

static void note_marks(Decoder *decoder, const Reading *reading) {
    keying_cut(&decoder->keying, decoder->anchor - MAX_STRIDE);
    for (int i = 0; i < reading->path.keying.count; i++) {
        keying_add(&decoder->keying, reading->path.keying.marks[i]);
    }
}

static void follow_noise(Decoder *decoder, float excess) {
    Stream *stream = &decoder->stream;
    stream->noise_scale *= 1 + NOISE_SCALE_GAIN * (excess / TOLERATED_NOISE - 1);
    stream->noise_scale = clamp(stream->noise_scale, 1, MOST_NOISE_SCALE);
}

static void skip_to(Decoder *decoder, int64_t sample) {
    decoder->anchor = sample > decoder->anchor ? sample : decoder->anchor;
    decoder->settled = false;
}

// Judged by the last second alone, so that it holds for a new sender too.
static bool is_faint(const Decoder *decoder) {
    const Stream *stream = &decoder->stream;
    return stream_highest_level(stream, stream->end - IDLE_REACH) <
           FAINT_LEVEL * stream->usual_noise;
}

// With `closing`, nothing after `until` belongs to these letters. Returns whether to read again.
static bool read_tail(Decoder *decoder, Reader *reader, int64_t until, bool closing) {
    Stretch stretch = {
        &decoder->stream,    decoder->anchor,  until, decoder->settled ? &decoder->keying : NULL,
        decoder->over_start, is_faint(decoder)};
    Choice choice;
    decoder->draft_count = 0;
    if (until - decoder->anchor < 2 * MAX_STRIDE) {
        return false;
    }
    if (!senders_choose(&decoder->senders, reader, &stretch, &choice)) {
        keying_cut(&decoder->keying, decoder->anchor - MAX_STRIDE);
        skip_to(decoder, until - IDLE_REACH);
        follow_noise(decoder, 1);
        squelch_rest(&decoder->squelch,
                     (float)(until - decoder->last_read) / (float)decoder->stream.rate_hz);
        decoder->rests = 0;
        decoder->open_from = decoder->anchor;
        return false;
    }
    const Reading *reading = &choice.reading;
    const Path *path = &reading->path;
    bool paused = false;
    int ripe = count_ripe(decoder, &choice, until, &paused);
    ripe = closing && !paused ? path->count : ripe;
    note_marks(decoder, reading);
    follow_noise(decoder, reading->excess_noise);
    if (choice.follows) {
        Sender *sender = &decoder->senders.current;
        sender->freq_hz +=
            (reading->moved ? 1 : FREQUENCY_GAIN) * (reading->freq_hz - sender->freq_hz);
        decoder->over_start = reading->moved ? decoder->anchor : decoder->over_start;
    } else if (ripe > 0) {
        start_over(decoder, &choice);
    }
    if (ripe > 0) {
        commit(decoder, reading, ripe);
    }
    write_draft(decoder, reading, ripe, until);
    decoder->open_from = ripe < path->count ? path_extent(path, ripe).down : until - LEAST_LAG;
    if (paused) {
        skip_to(decoder, decoder->anchor + MAX_STRIDE);
    } else if (until - decoder->anchor > LONGEST_TAIL) {
        skip_to(decoder, until - IDLE_REACH);
        decoder->rests = MOST_RESTS;
    }
    return paused && (closing || ripe < path->count);
}

static void read_up_to(Decoder *decoder, Reader *reader, int64_t until, bool closing) {
    while (read_tail(decoder, reader, until, closing)) {
    }
    if (closing) {
        skip_to(decoder, until);
        decoder->rests = 0;
    }
}

void decoder_add(Decoder *decoder, Reader *reader, const NarrowBlock *block, const Tuning *tuning) {
    int64_t takeover =
        stream_add(&decoder->stream, block, tuning, decoder->anchor - 2 * NARROW_BLOCK);
    if (takeover > decoder->anchor) {
        read_up_to(decoder, reader, takeover, true);
    }
}

void decoder_read(Decoder *decoder, Reader *reader) {
    int64_t now = decoder->stream.end;
    if (now - decoder->last_read >= REST << decoder->rests) {
        read_up_to(decoder, reader, now, false);
        decoder->last_read = now;
    }
}

void decoder_set_floor(Decoder *decoder, float floor) {
    decoder->floor = floor;
}

void decoder_finish(Decoder *decoder, Reader *reader) {
    read_up_to(decoder, reader, decoder->stream.end, true);
    decoder->draft_count = 0;
}

const Letter *decoder_letters(const Decoder *decoder, int *count) {
    *count = decoder->squelch.passed;
    return decoder->squelch.letters;
}

void decoder_take(Decoder *decoder) {
    squelch_take(&decoder->squelch);
}

const Letter *decoder_draft(const Decoder *decoder, int *count) {
    *count = decoder->draft_count;
    return decoder->draft;
}

double decoder_settled_s(const Decoder *decoder) {
    const Squelch *squelch = &decoder->squelch;
    double open_s = time_of(decoder, decoder->open_from);
    bool holding = squelch->count > squelch->passed && decoder->settled;
    return holding ? fmin(open_s, squelch->letters[squelch->passed].start_s) : open_s;
}

const Keying *decoder_keying(const Decoder *decoder) {
    return &decoder->keying;
}

bool decoder_carrier(const Decoder *decoder, double *freq_hz) {
    *freq_hz = decoder->senders.current.freq_hz;
    return decoder->settled;
}

float decoder_power(const Decoder *decoder) {
    return decoder->senders.current.power;
}
