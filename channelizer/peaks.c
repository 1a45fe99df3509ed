#include "channelizer/peaks.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "channelizer/quantile.h"
#include "common/memory.h"
#include "common/ranking.h"
#include "common/simd.h"

// A bin is about 3.9 Hz.
enum {
    AVERAGES = 2,
    SKIRT = 3,     // bins from a carrier to where its window ends
    SURROUND = 16, // bins on each side that a peak must stand out from
    MARGIN = SKIRT + SURROUND,
    CLICK_REACH = 128, // bins within which a peak may be a stronger one's sideband
    LOUDEST = 6,       // peaks whose sidebands are looked for at any distance
    // Bins that the floor is found in: wider sees past more signals, narrower follows a filter.
    AUDIO_FLOOR_SPAN = 128,
    FLOOR_SPAN = 768,
    FLOOR_SAMPLES = 128,
};

// Of each new frame. The short average finds brief calls, the long one weak signals.
static const float AVERAGE_GAINS[AVERAGES] = {0.3F, 0.06F};
// Keying sidebands stay under (this / bins apart)² of their carrier, even for dits at 70 WPM.
static const float SIDEBAND_BINS = 4.6F;
// Sidebands are symmetric; a peak this far from its mirror image is a station after all.
static const float ASYMMETRY = 4;
static const float FAR_ASYMMETRY = 1.5F; // beyond CLICK_REACH
// In a receiver's audio, what lies this far under the loudest tone is distortion or codec debris.
static const float AUDIO_RANGE = 1e-4F;
static const float HOLD_DECAY = 0.95F; // for each frame
static const float FLOOR_SHARE = 0.04F;
static const float FLOOR_DEVIATIONS = 1.7F; // by which that quantile lies under the mean

typedef struct {
    float *power;
    float filled;         // sum of the frames' weights, which starts below 1
    float sum_of_squares; // of those weights
} Average;

struct PeakFinder {
    int bins;
    int first_bin;
    Average averages[AVERAGES];
    float *level;            // log power, with a margin on each side
    float *side_level;       // mean of SURROUND levels from each bin up
    Peak *standing;          // every peak of one average, by frequency
    Ranked loudest[LOUDEST]; // of those
    float held_power;        // the highest of late, in any bin of an audio band
    Peak *found;
};

PeakFinder *peaks_create(int bins, int first_bin) {
    PeakFinder *finder = allocate(1, sizeof *finder);
    finder->bins = bins;
    finder->first_bin = first_bin;
    for (int i = 0; i < AVERAGES; i++) {
        finder->averages[i].power = allocate(bins, sizeof(float));
    }
    finder->level = allocate(bins + 2 * MARGIN + SURROUND, sizeof(float));
    finder->side_level = allocate(bins + 2 * MARGIN, sizeof(float));
    finder->standing = allocate(bins / 2 + 1, sizeof(Peak));
    finder->found = allocate(AVERAGES * ((size_t)bins / 2 + 1), sizeof(Peak));
    return finder;
}

void peaks_destroy(PeakFinder *finder) {
    for (int i = 0; i < AVERAGES; i++) {
        free(finder->averages[i].power);
    }
    free(finder->level);
    free(finder->side_level);
    free(finder->standing);
    free(finder->found);
    free(finder);
}

VECTORISED static void blend(float *restrict average, const float *restrict power, int count,
                             float gain) {
    for (int i = 0; i < count; i++) {
        average[i] += gain * (power[i] - average[i]);
    }
}

void peaks_execute(PeakFinder *finder, const float *power) {
    finder->held_power *= HOLD_DECAY;
    for (int bin = finder->first_bin; finder->first_bin > 0 && bin < finder->bins; bin++) {
        finder->held_power = larger(finder->held_power, power[bin]);
    }
    for (int i = 0; i < AVERAGES; i++) {
        Average *average = &finder->averages[i];
        float gain = AVERAGE_GAINS[i];
        blend(average->power, power, finder->bins, gain);
        average->filled += gain * (1 - average->filled);
        average->sum_of_squares = (1 - gain) * (1 - gain) * average->sum_of_squares + gain * gain;
    }
}

// How many independent frames it is worth. They overlap a little.
static float frames_in(const Average *average) {
    return 0.9F * average->filled * average->filled / average->sum_of_squares;
}

// What noise alone passes about once in a million bins, for an average of so many frames.
static float least_prominence(const Average *average) {
    float frames = frames_in(average);
    return logf(1 + 6.5F / sqrtf(frames) + 16 / frames);
}

VECTORISED static void measure_levels(const float *restrict power, int bins, float *restrict level,
                                      float *restrict side_level) {
    for (int i = 0; i < bins; i++) {
        level[MARGIN + i] = fast_log(power[i]);
    }
    for (int i = 0; i < MARGIN; i++) { // the spectrum wraps round
        level[i] = level[bins + i];
        level[MARGIN + bins + i] = level[MARGIN + i];
    }
    for (int i = 0; i < bins + 2 * MARGIN; i++) {
        float sum = 0;
        for (int j = 0; j < SURROUND; j++) {
            sum += level[i + j];
        }
        side_level[i] = sum / SURROUND;
    }
}

static int list_standing(PeakFinder *finder, const Average *average) {
    measure_levels(average->power, finder->bins, finder->level, finder->side_level);
    const float *level = finder->level + MARGIN;
    const float *side = finder->side_level + MARGIN;
    float least = least_prominence(average);
    int count = 0;
    for (int bin = max_int(finder->first_bin, 1); bin < finder->bins - 1; bin++) {
        // The higher side counts, so that the edge of a receiver's filter is no peak.
        float surround = larger(side[bin - MARGIN + 1], side[bin + SKIRT]);
        float rise = level[bin] - level[bin - 1];
        float fall = level[bin] - level[bin + 1];
        if (level[bin] > surround + least && rise > 0 && fall >= 0) {
            float fraction = 0.5F * (rise - fall) / (rise + fall);
            finder->standing[count++] = (Peak){(float)bin + fraction, average->power[bin]};
        }
    }
    return count;
}

static bool is_sideband_of(const Peak *peak, const Peak *parent, const float *power, int bins,
                           float asymmetry) {
    float apart = peak->bin - parent->bin;
    if (peak->power >= parent->power ||
        peak->power * apart * apart > parent->power * SIDEBAND_BINS * SIDEBAND_BINS) {
        return false;
    }
    int mirror = (int)floorf(parent->bin - apart);
    if (mirror < 0 || mirror + 1 >= bins) {
        return fabsf(apart) <= CLICK_REACH;
    }
    float mirrored = larger(power[mirror], power[mirror + 1]);
    float own = power[nearest_int(peak->bin)];
    return own < asymmetry * mirrored && mirrored < asymmetry * asymmetry * own;
}

static bool is_sideband(const PeakFinder *finder, const float *power, int index, int count) {
    const Peak *peak = &finder->standing[index];
    for (int step = -1; step <= 1; step += 2) {
        for (int other = index + step; other >= 0 && other < count; other += step) {
            const Peak *parent = &finder->standing[other];
            if (fabsf(parent->bin - peak->bin) > CLICK_REACH) {
                break;
            }
            if (is_sideband_of(peak, parent, power, finder->bins, ASYMMETRY)) {
                return true;
            }
        }
    }
    for (int i = 0; i < min_int(LOUDEST, count); i++) {
        const Peak *parent = &finder->standing[finder->loudest[i].index];
        if (is_sideband_of(peak, parent, power, finder->bins, FAR_ASYMMETRY)) {
            return true;
        }
    }
    return false;
}

static void rank_loudest(PeakFinder *finder, int count) {
    memset(finder->loudest, 0, sizeof finder->loudest);
    for (int i = 0; i < count; i++) {
        rank(finder->loudest, LOUDEST, (Ranked){finder->standing[i].power, i});
    }
}

const Peak *peaks_find(PeakFinder *finder, int *count) {
    *count = 0;
    for (int i = AVERAGES - 1; i >= 0; i--) { // the long average's frequencies are the finer
        const Average *average = &finder->averages[i];
        int standing = list_standing(finder, average);
        rank_loudest(finder, standing);
        for (int index = 0; index < standing; index++) {
            bool audible = !finder->first_bin ||
                           finder->standing[index].power > AUDIO_RANGE * finder->held_power;
            if (audible && !is_sideband(finder, average->power, index, standing) &&
                !is_sideband(finder, finder->averages[AVERAGES - 1].power, index, standing)) {
                finder->found[(*count)++] = finder->standing[index];
            }
        }
    }
    return finder->found;
}

float peaks_floor(const PeakFinder *finder, int bin) {
    const Average *average = &finder->averages[AVERAGES - 1];
    int span = finder->first_bin > 0 ? AUDIO_FLOOR_SPAN : FLOOR_SPAN;
    span = min_int(span, finder->bins - finder->first_bin);
    int first = min_int(max_int(bin - span / 2, finder->first_bin), finder->bins - span);
    float powers[FLOOR_SAMPLES];
    for (int i = 0; i < FLOOR_SAMPLES; i++) {
        powers[i] = average->power[first + i * span / FLOOR_SAMPLES];
    }
    // The cube root of averaged noise is close to normal, and spreads widely in the first seconds.
    float spread = 1 / (3 * sqrtf(frames_in(average)));
    float root = 1 - spread * (spread + FLOOR_DEVIATIONS);
    return quantile(powers, FLOOR_SAMPLES, FLOOR_SHARE) / (average->filled * root * root * root);
}
