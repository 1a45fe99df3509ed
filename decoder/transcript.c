#include "decoder/transcript.h"

#include <math.h>

static const float OVER_WORDS = 1.8F; // word gaps that part two overs
static const float DRAFT_DITS = 1.5F; // of silence, before a letter is shown at all
static const float SNR_BANDWIDTH_HZ = 500;
static const float MOST_SNR_DB = 99;
static const double LONGEST_GAP = 1e6; // samples; stands in for the time before the first letter

void transcript_start(Transcript *transcript, double rate_hz) {
    transcript->rate_hz = rate_hz;
    transcript->last_end_s = -INFINITY;
}

double transcript_time_of(const Transcript *transcript, int64_t sample) {
    return ((double)sample - NARROW_BLOCK / 2.0) / transcript->rate_hz;
}

int64_t transcript_sample_at(const Transcript *transcript, double time_s) {
    return llround(time_s * transcript->rate_hz) + NARROW_BLOCK / 2;
}

static Letter describe(const Transcript *transcript, const Reading *reading, int index,
                       const Fist *fist) {
    float rate_hz = (float)transcript->rate_hz;
    Mark extent = path_extent(&reading->path, index);
    Letter letter = reading->letters[index];
    letter.start_s = transcript_time_of(transcript, extent.down);
    letter.end_s = transcript_time_of(transcript, extent.up);
    letter.freq_hz = reading->freq_hz;
    letter.wpm = 1.2F * rate_hz / fist_dit(fist);
    float noise = transcript->floor * SNR_BANDWIDTH_HZ / rate_hz;
    letter.snr_db = clamp(10 * log10f(reading->powers[index] / noise), -MOST_SNR_DB, MOST_SNR_DB);
    return letter;
}

void transcript_add(Transcript *transcript, const Reading *reading, int index, const Fist *fist,
                    bool new_sender) {
    Letter letter = describe(transcript, reading, index, fist);
    letter.starts_over = new_sender;
    squelch_add(&transcript->squelch, letter.symbol ? &letter : NULL, reading->fits[index]);
}

static void space_out(const Transcript *transcript, const Fist *fist, double previous_end_s,
                      Letter *letter) {
    float gap = (float)fmin((letter->start_s - previous_end_s) * transcript->rate_hz, LONGEST_GAP);
    letter->starts_over |= gap > OVER_WORDS * fist_length(fist, WORD_GAP);
    letter->space_probability =
        letter->starts_over ? 1 : fist_space_probability(fist, larger(gap, 1));
    letter->starts_word = letter->space_probability > 0.5F;
}

void transcript_space(Transcript *transcript, int first, const Fist *fist) {
    for (int i = first; i < transcript->squelch.passed; i++) {
        Letter *letter = &transcript->squelch.letters[i];
        space_out(transcript, fist, transcript->last_end_s, letter);
        transcript->last_end_s = letter->end_s;
    }
}

void transcript_draft(Transcript *transcript, const Reading *reading, int first, int64_t until) {
    const Squelch *squelch = &transcript->squelch;
    Letter *draft = transcript->draft;
    int count = 0;
    float fit = 0;
    for (int i = squelch->passed; i < squelch->count && count < DRAFT_LETTERS; i++) {
        draft[count++] = squelch->letters[i];
    }
    for (int i = first; i < reading->path.count && count < DRAFT_LETTERS; i++) {
        float silence = (float)(until - path_extent(&reading->path, i).up);
        if (reading->letters[i].symbol && silence > DRAFT_DITS * fist_dit(&reading->fist)) {
            draft[count++] = describe(transcript, reading, i, &reading->fist);
            fit += reading->fits[i];
        }
    }
    transcript->draft_count = squelch_would_pass(squelch, fit) ? count : 0;
    for (int i = 0; i < transcript->draft_count; i++) {
        space_out(transcript, &reading->fist, i > 0 ? draft[i - 1].end_s : transcript->last_end_s,
                  &draft[i]);
    }
}
