#include "server/synth/band.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/synth/lane.h"
#include "server/synth/mixer.h"

struct Band {
    Lane *lanes; // one for each slot
    Mixer *mixer;
    FrontEnd *front_end;
    const float complex *ready; // made, and not read yet
    size_t ready_count;
};

// Stations that come and go may be as strong as the scene allows.
static double loudest_db(const Scene *scene, const Slot *slot) {
    switch (slot->activity) {
    case ACTIVITY_RUN:
    case ACTIVITY_PILE_UP:
    case ACTIVITY_NCDXF:
        return fmax(slot->owner.snr_db, scene->snr_db.high);
    case ACTIVITY_TURNS:
    case ACTIVITY_CONTACT:
        return fmax(slot->owner.snr_db, slot->partner.snr_db);
    default:
        return slot->owner.snr_db;
    }
}

Band *band_create(const Plan *plan) {
    const Scene *scene = &plan->scene;
    Band *band = allocate(1, sizeof *band);
    band->lanes = allocate(plan->slot_count, sizeof *band->lanes);
    band->mixer = mixer_create(scene->rate_hz, scene->audio, plan->slot_count);
    FrontEndSettings settings = {.faults = scene->faults,
                                 .rate_hz = scene->rate_hz,
                                 .audio = scene->audio,
                                 .seed = scene->seed};
    for (size_t i = 0; i < plan->slot_count; i++) {
        const Slot *slot = &plan->slots[i];
        lane_start(&band->lanes[i], plan, slot);
        mixer_place(band->mixer, i, slot->owner.offset_hz, lane_is_wide(&band->lanes[i]));
        settings.signal_power += pow(10, loudest_db(scene, slot) / 10);
        if (i == 0) {
            settings.tuned_hz = slot->owner.offset_hz;
            settings.seed = ~slot->seed;
        }
    }
    band->front_end = front_end_create(&settings);
    return band;
}

void band_destroy(Band *band) {
    front_end_destroy(band->front_end);
    mixer_destroy(band->mixer);
    free(band->lanes);
    free(band);
}

static void add_lane(size_t input, const LaneStretch *stretch, void *context) {
    Band *band = context;
    lane_add(&band->lanes[input], stretch);
}

void band_read(Band *band, float complex *samples, size_t count) {
    while (count > 0) {
        if (band->ready_count == 0) {
            float complex *block = mixer_execute(band->mixer, add_lane, band, &band->ready_count);
            front_end_execute(band->front_end, block, band->ready_count);
            band->ready = block;
        }
        size_t taken = count < band->ready_count ? count : band->ready_count;
        memcpy(samples, band->ready, taken * sizeof *samples);
        samples += taken;
        count -= taken;
        band->ready += taken;
        band->ready_count -= taken;
    }
}

double band_noise_amplitude(const Band *band) {
    return front_end_noise_amplitude(band->front_end);
}
