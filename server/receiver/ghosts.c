#include "server/receiver/ghosts.h"

#include <math.h>

enum {
    BEFORE = 300, // samples of keying before and after a letter that are compared
    AFTER = 75,
    HARMONICS = 5,
};

static const double SPLATTER_HZ = 400;
static const double EXACT_HZ = 25; // from where an image or harmonic must lie
// Lower catches fainter ghosts, but unrelated stations match by chance more often.
static const float GHOST_LIKENESS = 0.72F;
static const float BRIEF_LIKENESS = 0.85F; // for the first few marks of an over
static const int BRIEF_MARKS = 6;

void ghosts_survey(Ghosts *ghosts, const Channels *channels) {
    ghosts->channels = channels;
    ghosts->loudest_count = 0;
    for (int i = 0; i < channels->count; i++) {
        const Channel *entry = channels->all[i];
        for (int rank = 0; rank < ghosts->loudest_count; rank++) {
            if (decoder_power(entry->decoder) > decoder_power(ghosts->loudest[rank]->decoder)) {
                const Channel *displaced = ghosts->loudest[rank];
                ghosts->loudest[rank] = entry;
                entry = displaced;
            }
        }
        if (ghosts->loudest_count < LOUDEST_CHANNELS) {
            ghosts->loudest[ghosts->loudest_count++] = entry;
        }
    }
}

typedef struct {
    const Channel *channel;
    int64_t from;
    int64_t to;
    float least_likeness;
} Suspect;

static bool mimics(const Suspect *suspect, const Channel *other, float least_ratio) {
    const Decoder *own = suspect->channel->decoder;
    return other != suspect->channel &&
           decoder_power(other->decoder) > least_ratio * decoder_power(own) &&
           keying_likeness(decoder_keying(own), decoder_keying(other->decoder), suspect->from,
                           suspect->to) > suspect->least_likeness;
}

static bool mimics_one_near(const Suspect *suspect, const Channels *channels, double offset_hz,
                            double reach_hz) {
    for (int i = channels_find(channels, offset_hz - reach_hz);
         i < channels->count && channels->all[i]->tuning.center_hz < offset_hz + reach_hz; i++) {
        if (mimics(suspect, channels->all[i], 1)) {
            return true;
        }
    }
    return false;
}

bool ghosts_haunt(const Ghosts *ghosts, int channel_index, const Letter *letter) {
    static const float distortion_ratio = 30; // 15 dB
    const Channels *channels = ghosts->channels;
    const Channel *channel = channels->all[channel_index];
    Suspect suspect = {channel, decoder_sample_at(channel->decoder, letter->start_s) - BEFORE,
                       decoder_sample_at(channel->decoder, letter->end_s) + AFTER, 0};
    int marks = keying_count(decoder_keying(channel->decoder), suspect.from, suspect.to);
    suspect.least_likeness = marks < BRIEF_MARKS ? BRIEF_LIKENESS : GHOST_LIKENESS;
    if (mimics_one_near(&suspect, channels, letter->freq_hz, SPLATTER_HZ) ||
        mimics_one_near(&suspect, channels, -letter->freq_hz, EXACT_HZ)) {
        return true;
    }
    for (int harmonic = 2; harmonic <= HARMONICS; harmonic++) {
        if (mimics_one_near(&suspect, channels, letter->freq_hz / harmonic, EXACT_HZ) ||
            mimics_one_near(&suspect, channels, -letter->freq_hz / harmonic, EXACT_HZ)) {
            return true;
        }
    }
    for (int rank = 0; rank < ghosts->loudest_count; rank++) {
        if (mimics(&suspect, ghosts->loudest[rank], distortion_ratio)) {
            return true;
        }
    }
    return false;
}
