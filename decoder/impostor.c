#include "decoder/impostor.h"

#include <math.h>

static const float TELEPRINTER_DIT = 7.5F; // samples; 45 and 50 baud are shorter
static const float TWO_UNITS_WITHIN = 0.4F;
// In nats, for each such run and each odd mark. Higher mutes data sooner, and damaged Morse too.
static const float TWO_UNITS_PENALTY = 5;
static const float MARK_PENALTY = 3.5F;
static const float VOICE_PENALTY = 2.5F;
static const float CLICK_DIT = 3.2F;       // samples
static const float LEAST_FAST_GAP = 0.66F; // of a dit
static const float LEAST_DIT_SHARE = 0.3F; // of the marks; Morse has a little over half
// Shares of the carrier's power.
static const float CLIPPED = 2.5F;      // so that a neighbour's clicks count for little
static const float MOST_BETWEEN = 1.6F; // gaps that hold more tell nothing
static const float LEAST_DEPTH = 0.35F; // that a key takes away

static bool is_two_units(float length, float dit) {
    return fabsf(length / dit - 2) < TWO_UNITS_WITHIN;
}

// Teleprinters key a tone much as fast Morse does, but a quarter of their runs are two units long.
static int count_two_units(const Mark *marks, int count, bool after_mark, const Fist *fist) {
    float dit = fist_dit(fist);
    float heavy = fist_length(fist, DIT) - dit;
    int twos = 0;
    for (int i = 0; i < count && dit < TELEPRINTER_DIT; i++) {
        twos += is_two_units((float)(marks[i].up - marks[i].down) - heavy, dit);
        twos += (i > 0 || after_mark) &&
                is_two_units((float)(marks[i].down - marks[i - 1].up) + heavy, dit);
    }
    return twos;
}

// A shift of frequency or phase leaves the channel's power as it was, where a key takes it away.
static bool is_shallow(const Stream *stream, const Mark *marks, int count, int dit, float power) {
    float keyed = 0;
    float keyed_samples = 0;
    for (int i = 0; i < count; i++) {
        keyed += stream_energy(stream, marks[i].down, marks[i].up, CLIPPED * power);
        keyed_samples += (float)(marks[i].up - marks[i].down);
    }
    int64_t from = marks[0].down - dit;
    int64_t to = marks[count - 1].up + dit;
    if (from < stream->start || to > stream->end) {
        return false;
    }
    float between = (stream_energy(stream, from, to, CLIPPED * power) - keyed) /
                    ((float)(to - from) - keyed_samples);
    return between < MOST_BETWEEN * power && keyed / keyed_samples - between < LEAST_DEPTH * power;
}

// Key clicks make trains of very short marks, and the reversals of PSK very short gaps.
static bool is_inhuman(const Fist *fist) {
    float dit = fist_length(fist, DIT);
    return dit < CLICK_DIT ||
           (dit < TELEPRINTER_DIT && fist_length(fist, ELEMENT_GAP) < LEAST_FAST_GAP * dit);
}

float impostor_penalty(const Stream *stream, const Path *path, int index, const Fist *fist,
                       float power) {
    const PathLetter *letter = &path->letters[index];
    const Mark *marks = path->keying.marks + letter->first_mark;
    bool shallow = is_shallow(stream, marks, letter->marks, nearest_int(fist_dit(fist)), power);
    return TWO_UNITS_PENALTY * (float)count_two_units(marks, letter->marks, index > 0, fist) +
           (shallow || is_inhuman(fist) ? MARK_PENALTY * (float)letter->marks : 0);
}

// A voice's harmonics glide, and its syllables are as long as dahs, with hardly a dit among them.
float impostor_voice_penalty(const Path *path) {
    int dits = 0;
    for (int i = 0; i < path->count; i++) {
        const PathLetter *letter = &path->letters[i];
        dits += letter->symbol ? letter->marks - __builtin_popcount(letter->dahs) : 0;
    }
    return (float)dits < LEAST_DIT_SHARE * (float)path->keying.count ? VOICE_PENALTY : 0;
}
