#include "server/receiver/ghosts.h"

#include <math.h>

// Lengths are in narrow samples, 250 to the second.
enum {
    NEAR = 300,         // round a letter: enough to tell, yet within one over
    FAR = 1250,         // for faint ghosts, which match only in part
    LOCAL = 75,         // on each side of a letter, for comparing strengths
    HOLD = 400,         // for which a channel that gave a letter is favoured for the next
    QUIET = 40,         // of the silence round the marks, which must match too
    SLACK = 3,          // by which debris may spill over the ends of a mark
    PROVEN_LETTERS = 8, // a channel that has given these is no debris
    DEBRIS_MARKS = 3,
    TRUSTED_LETTERS = 8, // after these, only its near neighbours are checked, to save time
    HARMONICS = 5,
};

static const double CHIRP_HZ = 90; // further off, a ghost is always much the weaker
static const double SPLATTER_HZ = 400;
static const double EXACT_HZ = 25; // from where an image or harmonic must lie
// Over the root of the marks compared. Lower catches fainter ghosts, and chance matches too.
static const float CHANCE_LIKENESS = 2.8F;
static const float LEAST_LIKENESS = 0.5F;
static const float PROVEN_LIKENESS = 0.75F; // keyers at one speed can match this well for a while
static const float MOST_LIKENESS = 0.87F;
static const float TWIN_LIKENESS = 0.3F; // enough for channels that matched a moment ago
static const float INSIDE_SHARE = 0.92F;
static const float FRAGMENT_SHARE = 0.75F; // of another's key-down time: only part of the signal
static const float MOST_DUTY = 0.7F;       // anything lies inside a steady carrier
// The rest are ratios of energy. A chirping signal is on two channels by turns; the first two keep
// its text on one of them, and never on both.
static const float HOLDER_RATIO = 15;
static const float GIVEN_RATIO = 100;
static const float DISTORTION_RATIO = 10;
static const float CLEAR_RATIO = 8;
static const float HARMONIC_RATIO = 2;
static const float CLICK_RATIO = 100;
static const float DEBRIS_RATIO = 600;

void ghosts_survey(Ghosts *ghosts, const Channels *channels) {
    *ghosts = (Ghosts){.channels = channels};
    for (int i = 0; i < channels->count; i++) {
        rank(ghosts->loudest, LOUDEST_CHANNELS, (Ranked){channels->all[i]->power, i});
    }
}

typedef struct {
    Channel *channel;
    const Keying *keying;
    int64_t start; // of the letter
    int64_t end;
} Suspect;

// How many times the suspect's energy another channel needs, to be the real one.
static float ratio_to_win(const Suspect *suspect, const Channel *other) {
    int64_t own_end = suspect->channel->letter_end;
    if (other->letter_end > suspect->start) {
        return 1 / GIVEN_RATIO;
    }
    int64_t from = suspect->start - NEAR;
    float shown = keying_sum(decoder_keying(other->decoder), from, suspect->end).down /
                  keying_sum(suspect->keying, from, suspect->end).down;
    bool one_hears_less = shown < FRAGMENT_SHARE || shown > 1 / FRAGMENT_SHARE;
    if (one_hears_less || own_end == other->letter_end ||
        (own_end > other->letter_end ? own_end : other->letter_end) < suspect->start - HOLD) {
        return 1;
    }
    return own_end > other->letter_end ? HOLDER_RATIO : 1 / HOLDER_RATIO;
}

typedef struct {
    float likeness; // the correlation of two keyings: 1 if the same, about 0 if unrelated
    float duty;     // the other's share of key-down time
    float down;     // the suspect's samples with the key down
    int64_t from;   // what was compared
    int64_t to;
    int marks; // the suspect's
} Match;

static Match compare(const Suspect *suspect, const Keying *other, int around) {
    int64_t to = suspect->keying->marks[suspect->keying->count - 1].up;
    to = to < suspect->end + around ? to : suspect->end + around;
    // Either may have started a moment ago, and have heard someone else or nothing before.
    int64_t from = keying_sum(other, suspect->start - around, to).first;
    from = keying_sum(suspect->keying, from < suspect->start ? from : suspect->start, to).first;
    from -= QUIET;
    to += to < suspect->end + QUIET ? QUIET : 0;
    KeyingSum own = keying_sum(suspect->keying, from, to);
    float length = (float)(to - from);
    float a = own.down / length;
    float b = keying_sum(other, from, to).down / length;
    float both = keying_overlap(suspect->keying, other, 0, from, to) / length;
    return (Match){
        .likeness = (both - a * b) / sqrtf(a * (1 - a) * b * (1 - b) + 1e-9F),
        .duty = b,
        .down = own.down,
        .from = from,
        .to = to,
        .marks = own.marks,
    };
}

// Debris shows only now and then, but always while its source is keyed.
static bool lies_inside(const Suspect *suspect, const Keying *other, const Match *match) {
    return match->marks >= DEBRIS_MARKS && match->duty < MOST_DUTY &&
           keying_overlap(suspect->keying, other, SLACK, match->from, match->to) >
               INSIDE_SHARE * match->down;
}

static bool is_beyond_chance(Match match, float least) {
    float chance = CHANCE_LIKENESS / sqrtf((float)match.marks + 0.1F);
    return match.likeness > clamp(chance, least, MOST_LIKENESS);
}

static float energy_ratio(const Suspect *suspect, const Keying *other, int around) {
    int64_t from = suspect->start - around;
    int64_t to = suspect->end + around;
    return keying_sum(other, from, to).energy / keying_sum(suspect->keying, from, to).energy;
}

static bool is_trusted(const Channel *channel) {
    return channel->letters > TRUSTED_LETTERS + 2 * channel->mimicked;
}

static bool mimics(const Suspect *suspect, const Channel *other, float least_ratio) {
    Channel *channel = suspect->channel;
    const Keying *keying = decoder_keying(other->decoder);
    if (other == channel || other->merged ||
        keying_sum(keying, suspect->start - LOCAL, suspect->end + LOCAL).marks == 0) {
        return false;
    }
    float ratio = energy_ratio(suspect, keying, LOCAL);
    // Between near equals, a longer look gives the same winner for each letter of a word.
    ratio = ratio < CLEAR_RATIO && ratio > 1 / CLEAR_RATIO ? energy_ratio(suspect, keying, NEAR)
                                                           : ratio;
    double apart_hz = fabs(other->tuning.center_hz - channel->tuning.center_hz);
    bool close = apart_hz < CHIRP_HZ;
    if (ratio <= (close ? ratio_to_win(suspect, other) : least_ratio)) {
        return false;
    }
    Match near = compare(suspect, keying, NEAR);
    bool proven = channel->letters >= PROVEN_LETTERS;
    if (near.likeness <= TWIN_LIKENESS && is_trusted(channel)) {
        return false;
    }
    float least = !proven || close ? LEAST_LIKENESS : PROVEN_LIKENESS;
    bool faint = !proven && ratio > (apart_hz < SPLATTER_HZ ? CLICK_RATIO : DEBRIS_RATIO);
    if ((faint && lies_inside(suspect, keying, &near)) || is_beyond_chance(near, least) ||
        is_beyond_chance(compare(suspect, keying, FAR), least)) {
        channel_pair(channel, other);
        return true;
    }
    // Without proof, what has gone before may still give it away.
    bool twin = channel_is_twin(channel, other);
    bool newcomer = close && channel->letters == 0 && other->letter_end > suspect->start - HOLD;
    return (ratio > DISTORTION_RATIO && !proven && channel_is_haunted(channel)) ||
           ((twin || newcomer) && near.likeness > TWIN_LIKENESS);
}

static bool mimics_one_near(const Suspect *suspect, const Channels *channels, double offset_hz,
                            double reach_hz, float least_ratio) {
    for (int i = channels_find(channels, offset_hz - reach_hz);
         i < channels->count && channels->all[i]->tuning.center_hz < offset_hz + reach_hz; i++) {
        if (mimics(suspect, channels->all[i], least_ratio)) {
            return true;
        }
    }
    return false;
}

bool ghosts_haunt(const Ghosts *ghosts, Channel *channel, const Letter *letter) {
    const Channels *channels = ghosts->channels;
    Suspect suspect = {channel, decoder_keying(channel->decoder),
                       decoder_sample_at(channel->decoder, letter->start_s),
                       decoder_sample_at(channel->decoder, letter->end_s)};
    if (channel->merged) {
        return true;
    }
    if (keying_sum(suspect.keying, suspect.start, suspect.end).marks == 0) {
        return false;
    }
    if (is_trusted(channel)) {
        return mimics_one_near(&suspect, channels, letter->freq_hz, CHIRP_HZ, DISTORTION_RATIO);
    }
    if (mimics_one_near(&suspect, channels, letter->freq_hz, SPLATTER_HZ, DISTORTION_RATIO) ||
        mimics_one_near(&suspect, channels, -letter->freq_hz, EXACT_HZ, DISTORTION_RATIO)) {
        return true;
    }
    for (int harmonic = 2; harmonic <= HARMONICS; harmonic++) {
        if (mimics_one_near(&suspect, channels, letter->freq_hz / harmonic, EXACT_HZ,
                            HARMONIC_RATIO) ||
            mimics_one_near(&suspect, channels, -letter->freq_hz / harmonic, EXACT_HZ,
                            HARMONIC_RATIO)) {
            return true;
        }
    }
    for (int i = 0; i < LOUDEST_CHANNELS && ghosts->loudest[i].score > 0; i++) {
        if (mimics(&suspect, channels->all[ghosts->loudest[i].index], DISTORTION_RATIO)) {
            return true;
        }
    }
    return false;
}
