// Each reading takes all that follows the last final letter afresh, so nothing is decided early.
#include "decoder/decoder.h"

#include <math.h>
#include <stdlib.h>

#include "common/memory.h"
#include "decoder/ripeness.h"
#include "decoder/transcript.h"

// Lengths are in samples, 250 to the second.
enum {
    REST = 2 * NARROW_BLOCK, // the least time between readings
    MOST_RESTS = 3,          // times that it doubles while a signal is not Morse
    IDLE_REACH = 256,        // how far back an over may prove to have started
    JUST_NOW = 80,           // a mark that started within these may not have been seen yet
    USUAL_CONTEXT = 256,     // before the anchor, from which a reading learns the carrier
    LONGEST_SPACE = 1250,    // a longer gap says nothing about a sender's spacing
};

static const float FAINT_LEVEL = 4; // of the highest level over the noise: about 1 dB in 500 Hz
static const float FAINT_UNSTEADY_LEVEL = 24; // with no phase to go by, the limit is higher
static const float CLEAN_CLARITY = 60;        // nats for each mark
static const float CLEAN_FIT = -3;            // of each letter
static const float SAME_OVER_WORDS = 2; // word gaps after which a sender must show Morse again
static const float HANDOVER_DITS = 5;   // a change of sender after less starts no new word
// Of each reading or letter. Higher follows changes sooner, and noise too.
static const float FREQUENCY_GAIN = 0.6F;
static const float POWER_GAIN = 0.3F;

struct Decoder {
    Stream stream;
    Senders senders;
    Transcript transcript;
    Keying keying;       // final marks, then those of the last reading
    int64_t anchor;      // everything before it is final
    int64_t steady_from; // since when the current sender has been on its frequency
    int64_t last_read;   // the stream's end at the last reading
    int64_t open_from;   // where the first undecided letter may start
    bool settled;        // a sender is in the middle of an over
    bool unsteady;       // as in the last reading of any letters
    bool sender_changed; // since the last letter
    int rests;           // readings in a row that were not Morse
};

Decoder *decoder_create(double rate_hz, int64_t first_block) {
    Decoder *decoder = allocate(1, sizeof *decoder);
    stream_start(&decoder->stream, rate_hz, first_block);
    transcript_start(&decoder->transcript, rate_hz);
    decoder->anchor = decoder->stream.start;
    decoder->open_from = decoder->anchor;
    decoder->last_read = decoder->anchor;
    return decoder;
}

void decoder_destroy(Decoder *decoder) {
    free(decoder);
}

static bool is_clean(const Reading *reading) {
    for (int i = 0; i < reading->path.count; i++) {
        if (reading->fits[i] < CLEAN_FIT) {
            return false;
        }
    }
    return reading->clarity > CLEAN_CLARITY;
}

static void start_over(Decoder *decoder, const Choice *choice) {
    Sender *sender = &decoder->senders.current;
    const Fist *fist = &choice->reading.fist;
    int64_t start = path_extent(&choice->reading.path, 0).down;
    float silence = (float)(start - sender->heard);
    // A carrier that jumps in the middle of a word is still the same sender's.
    bool unbroken =
        silence < fist_length(&sender->fist, WORD_GAP) && fist_is_like(&sender->fist, fist);
    bool same = senders_adopt(&decoder->senders, choice) || unbroken;
    if (!same || (!decoder->settled && silence > SAME_OVER_WORDS * fist_length(fist, WORD_GAP))) {
        squelch_start_over(&decoder->transcript.squelch, choice->slot != STRANGER,
                           same && silence < LONGEST_SPACE);
    }
    if (!same && (sender->heard == 0 || silence > LONGEST_SPACE / 2.0F) &&
        is_clean(&choice->reading)) {
        squelch_favour(&decoder->transcript.squelch);
    }
    sender->heard = same ? sender->heard : 0;
    decoder->sender_changed = !same && silence > HANDOVER_DITS * fist_dit(fist);
    decoder->steady_from = start;
}

static void follow_carrier(Decoder *decoder, const Reading *reading) {
    Sender *sender = &decoder->senders.current;
    sender->freq_hz += (reading->moved ? 1 : FREQUENCY_GAIN) * (reading->freq_hz - sender->freq_hz);
    decoder->steady_from = reading->moved ? decoder->anchor : decoder->steady_from;
}

static void commit(Decoder *decoder, const Reading *reading, int count) {
    Sender *sender = &decoder->senders.current;
    const Squelch *squelch = &decoder->transcript.squelch;
    int passed = squelch->passed;
    for (int i = 0; i < count; i++) {
        Mark extent = path_extent(&reading->path, i);
        bool spaced = sender->heard > 0 && extent.down - sender->heard < LONGEST_SPACE;
        path_teach(&reading->path, i, spaced ? sender->heard : -1, &sender->fist);
        sender->heard = extent.up;
        sender->power += POWER_GAIN * (reading->powers[i] - sender->power);
        transcript_add(&decoder->transcript, reading, i, &sender->fist, decoder->sender_changed);
        decoder->sender_changed = false;
    }
    fist_settle(&sender->fist);
    transcript_space(&decoder->transcript, passed, &sender->fist);
    if (squelch->passed > passed) {
        senders_remember(&decoder->senders);
    }
    decoder->anchor = sender->heard;
    decoder->unsteady = reading->unsteady;
    decoder->settled = squelch->credit > 0;
    decoder->rests = decoder->settled ? 0 : min_int(decoder->rests + 1, MOST_RESTS);
}

static void note_marks(Decoder *decoder, const Reading *reading) {
    for (int i = 0; i < reading->path.keying.count; i++) {
        keying_add(&decoder->keying, reading->path.keying.marks[i]);
    }
}

static void skip_to(Decoder *decoder, int64_t sample) {
    decoder->anchor = sample > decoder->anchor ? sample : decoder->anchor;
    decoder->settled = false;
}

static void idle(Decoder *decoder, int64_t until) {
    skip_to(decoder, until - IDLE_REACH);
    stream_calibrate(&decoder->stream, 1);
    squelch_rest(&decoder->transcript.squelch,
                 (float)((double)(until - decoder->last_read) / decoder->stream.rate_hz));
    decoder->rests = 0;
    decoder->open_from = decoder->anchor;
}

static Stretch tail_of(const Decoder *decoder, int64_t until) {
    const Stream *stream = &decoder->stream;
    return (Stretch){
        .stream = stream,
        .from = decoder->anchor,
        .until = until,
        .settled = decoder->settled ? &decoder->keying : NULL,
        .settled_from = decoder->steady_from,
        .faint = stream_highest_level(stream, decoder->anchor - NARROW_BLOCK) <
                 (decoder->unsteady ? FAINT_UNSTEADY_LEVEL : FAINT_LEVEL) * stream->usual_noise,
    };
}

// With `closing`, nothing after `until` belongs to these letters. Returns whether to read again.
static bool read_tail(Decoder *decoder, Reader *reader, int64_t until, bool closing) {
    decoder->transcript.draft_count = 0;
    if (until - decoder->anchor < 2 * MAX_STRIDE) {
        return false;
    }
    keying_cut(&decoder->keying, decoder->anchor);
    Stretch tail = tail_of(decoder, until);
    Choice choice;
    if (!senders_choose(&decoder->senders, reader, &tail, &choice)) {
        idle(decoder, until);
        return false;
    }
    const Reading *reading = &choice.reading;
    const Path *path = &reading->path;
    Ripeness ripeness = ripeness_of(&choice, &tail);
    int ripe = closing && !ripeness.paused ? path->count : ripeness.letters;
    note_marks(decoder, reading);
    stream_calibrate(&decoder->stream, reading->excess_noise);
    if (choice.follows) {
        follow_carrier(decoder, reading);
    } else if (ripe > 0) {
        start_over(decoder, &choice);
    }
    if (ripe > 0) {
        commit(decoder, reading, ripe);
    }
    transcript_draft(&decoder->transcript, reading, ripe, until);
    decoder->open_from = ripe < path->count ? path_extent(path, ripe).down : until - JUST_NOW;
    if (ripeness.paused) {
        skip_to(decoder, decoder->anchor + MAX_STRIDE);
    } else if (until - decoder->anchor > LONGEST_TAIL) {
        skip_to(decoder, until - IDLE_REACH);
        decoder->rests = MOST_RESTS;
    }
    return ripeness.paused && (closing || ripe < path->count);
}

static void read_up_to(Decoder *decoder, Reader *reader, int64_t until, bool closing) {
    while (read_tail(decoder, reader, until, closing)) {
    }
    if (closing) {
        skip_to(decoder, until);
        decoder->rests = 0;
    }
}

void decoder_open_squelch(Decoder *decoder) {
    decoder->transcript.squelch.open = true;
}

void decoder_set_floor(Decoder *decoder, float floor) {
    decoder->transcript.floor = floor;
}

void decoder_prefetch(const Decoder *decoder, int blocks) {
    int64_t end = decoder->stream.end;
    int64_t from = decoder->settled ? decoder->anchor - USUAL_CONTEXT : end;
    stream_prefetch(&decoder->stream, from, end + blocks * NARROW_BLOCK);
    prefetch(&decoder->senders, sizeof decoder->senders);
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

void decoder_finish(Decoder *decoder, Reader *reader) {
    read_up_to(decoder, reader, decoder->stream.end, true);
    decoder->transcript.draft_count = 0;
}

const Letter *decoder_letters(const Decoder *decoder, int *count) {
    *count = decoder->transcript.squelch.passed;
    return decoder->transcript.squelch.letters;
}

void decoder_take(Decoder *decoder) {
    squelch_take(&decoder->transcript.squelch);
}

const Letter *decoder_draft(const Decoder *decoder, int *count) {
    *count = decoder->transcript.draft_count;
    return decoder->transcript.draft;
}

double decoder_settled_s(const Decoder *decoder) {
    const Squelch *squelch = &decoder->transcript.squelch;
    double open_s = transcript_time_of(&decoder->transcript, decoder->open_from);
    bool holding = squelch->count > squelch->passed && decoder->settled;
    return holding ? fmin(open_s, squelch->letters[squelch->passed].start_s) : open_s;
}

const Keying *decoder_keying(const Decoder *decoder) {
    return &decoder->keying;
}

float decoder_power(const Decoder *decoder) {
    return decoder->senders.current.power;
}

bool decoder_carrier(const Decoder *decoder, double *freq_hz) {
    *freq_hz = decoder->senders.current.freq_hz;
    return decoder->settled;
}

int64_t decoder_sample_at(const Decoder *decoder, double time_s) {
    return transcript_sample_at(&decoder->transcript, time_s);
}
