#include "decoder/senders.h"

#include <math.h>

// Within these, it may be the same sender.
static const double SAME_HZ = 7;
static const float SAME_POWER = 4; // log of the ratio: 17 dB, for fading
// In nats for each mark. A worse fit starts a search, which costs time.
static const float GOOD_FIT = 0.8F;
// In nats: what another reading must win by. Lower follows changes sooner, and noise too.
static const float KNOWN_MARGIN = 2;
static const float STRANGER_MARGIN = 4;

static bool fits_well(const Reading *reading) {
    return reading->fit >= GOOD_FIT * (float)(reading->path.keying.count - 2);
}

static float mean_power(const Reading *reading) {
    float sum = 0;
    for (int i = 0; i < reading->path.count; i++) {
        sum += reading->powers[i];
    }
    return sum / (float)reading->path.count;
}

static bool is_near(const Sender *sender, double freq_hz) {
    return sender->heard > 0 && fabs(sender->freq_hz - freq_hz) < SAME_HZ;
}

static bool is_alike(const Sender *sender, const Reading *reading) {
    return is_near(sender, reading->freq_hz) && fist_is_like(&sender->fist, &reading->fist) &&
           fabsf(logf(mean_power(reading) / sender->power)) < SAME_POWER;
}

static int slot_of(const Senders *senders, const Reading *reading) {
    for (int slot = 0; slot < KNOWN_SENDERS; slot++) {
        if (is_alike(&senders->known[slot], reading)) {
            return slot;
        }
    }
    return STRANGER;
}

// Takes a reading that fits better than `bar`, which then rises.
static void consider(Choice *choice, float *bar, const Reading *reading, float margin, int slot) {
    if (reading->path.count > 0 && reading->fit - margin > *bar) {
        *bar = reading->fit - margin;
        choice->reading = *reading;
        choice->slot = slot;
        choice->follows = false;
    }
}

static bool search_afresh(const Senders *senders, Reader *reader, const Stretch *stretch,
                          Choice *choice) {
    Stretch alone = *stretch;
    alone.settled = NULL;
    double freq_hz = 0;
    if (!reader_find_carrier(reader, &alone, &freq_hz)) {
        return false;
    }
    float bar = choice->follows ? larger(choice->reading.fit, -KNOWN_MARGIN) : -INFINITY;
    Reading trial;
    for (int slot = 0; slot < KNOWN_SENDERS; slot++) {
        const Sender *sender = &senders->known[slot];
        bool tried = stretch->settled && slot == senders->current.slot &&
                     fabs(senders->current.freq_hz - freq_hz) < 1.5;
        if (is_near(sender, freq_hz) && !tried) {
            reader_follow(reader, &alone, freq_hz, &sender->fist, &trial);
            bool same = trial.path.count > 0 && is_alike(sender, &trial);
            consider(choice, &bar, &trial, KNOWN_MARGIN, same ? slot : STRANGER);
        }
    }
    bool content = !choice->follows && bar > -INFINITY && fits_well(&choice->reading);
    if (!content && reader_explore(reader, &alone, freq_hz, &trial)) {
        consider(choice, &bar, &trial, STRANGER_MARGIN, slot_of(senders, &trial));
    }
    return bar > -INFINITY;
}

// Reads again where the carrier has gone, with nothing learnt from before it moved.
static void follow_move(Reader *reader, const Stretch *stretch, Reading *reading) {
    Stretch since = *stretch;
    since.settled_from = since.from;
    Reading there;
    reader_follow(reader, &since, reading->freq_hz, &reading->fist, &there);
    if (there.fit > reading->fit) {
        *reading = there;
        reading->moved = true;
    }
}

bool senders_choose(const Senders *senders, Reader *reader, const Stretch *stretch,
                    Choice *choice) {
    const Sender *current = &senders->current;
    choice->follows = stretch->settled != NULL;
    choice->doubtful = true;
    if (!choice->follows) {
        return search_afresh(senders, reader, stretch, choice);
    }
    choice->slot = current->slot;
    reader_follow(reader, stretch, current->freq_hz, &current->fist, &choice->reading);
    if (choice->reading.moved) {
        follow_move(reader, stretch, &choice->reading);
    }
    choice->doubtful = !fits_well(&choice->reading);
    if (choice->doubtful) {
        search_afresh(senders, reader, stretch, choice);
    }
    return true;
}

bool senders_adopt(Senders *senders, const Choice *choice) {
    Sender *current = &senders->current;
    const Reading *reading = &choice->reading;
    bool alike = is_alike(current, reading);
    int slot = choice->slot;
    Fist fist = reading->fist;
    // A stranger's spacing takes several overs to learn, if each letter looks like one.
    if (alike && fist.space_count == 0) {
        memcpy(fist.spaces, current->fist.spaces, sizeof fist.spaces);
        fist.space_count = current->fist.space_count;
    }
    *current = (Sender){fist, reading->freq_hz, mean_power(reading), current->heard, slot};
    return alike;
}

void senders_remember(Senders *senders) {
    Sender *current = &senders->current;
    if (current->slot == STRANGER) {
        current->slot = 0;
        for (int slot = 1; slot < KNOWN_SENDERS; slot++) {
            if (senders->known[slot].heard < senders->known[current->slot].heard) {
                current->slot = slot;
            }
        }
    }
    senders->known[current->slot] = *current;
}
