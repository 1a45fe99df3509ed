#include "server/synth/plan.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

static const double USABLE_SHARE = 0.44;        // of the rate, to either side: receivers roll off
static const double MIN_SPACING_HZ = 100;       // on average, between frequencies in use
static const double SPACING_JITTER = 0.2;       // of the spacing, so that stations are on no grid
static const double FIXED_SPACING_HZ = 400;     // where a scene gives the stations' offset
static const Range AUDIO_BAND_HZ = {300, 3000}; // a voice receiver's passband
static const Range LONE_PITCH_HZ = {550, 850};  // where people tune a station in
static const Range LONE_OFFSET_SHARE = {0.05, 0.2}; // of the rate: clear of DC and the edges
static const double FIRST_START_S = 0.5;
static const Range START_S = {0.7, 4};
static const Range CONTEST_WPM = {26, 36};    // on a mixed band
static const Range FASTER = {1.6, 2};         // the second speed on a frequency, over the first
static const Range TURN_LOUDER_DB = {10, 18}; // the stronger of two that take turns
static const double ZERO_BEAT_HZ = 12;        // how far apart two stations in a contact may be

static const Activity MIXTURE[] = {
    ACTIVITY_RUN, ACTIVITY_CQ,  ACTIVITY_CONTACT, ACTIVITY_RUN,     ACTIVITY_UNUSUAL_CQ,
    ACTIVITY_CQ,  ACTIVITY_RUN, ACTIVITY_CONTACT, ACTIVITY_BEACON,  ACTIVITY_RUN,
    ACTIVITY_CQ,  ACTIVITY_RUN, ACTIVITY_CONTACT, ACTIVITY_PILE_UP,
};

static double middle_s(const Scene *scene) {
    return isfinite(scene->seconds) ? scene->seconds / 2 : 0;
}

Station plan_draw_station(const Scene *scene, FistKind fist, Range wpm, Random *random) {
    Station station = {.fist_kind = fist, .transmitter = scene->transmitter};
    words_call(&scene->pool, random, station.call);
    station.snr_db = random_in(random, scene->snr_db);
    station.fading_hz = random_in(random, scene->fading_hz);
    station.fist = fist_draw(&station.fist_kind, random_in(random, wpm), random);
    station.on_frequency_s = middle_s(scene);
    if (scene->stations > 1 && random_chance(random, 0.5)) {
        station.transmitter.drift_hz_s *= -1;
    }
    station.seed = random_bits(random);
    return station;
}

static StationRole owner_role(Activity activity) {
    switch (activity) {
    case ACTIVITY_CQ:
    case ACTIVITY_UNUSUAL_CQ:
    case ACTIVITY_CONTEST_CQ:
    case ACTIVITY_RUN:
    case ACTIVITY_PILE_UP:
        return ROLE_CQ;
    case ACTIVITY_BEACON:
    case ACTIVITY_NCDXF:
        return ROLE_BEACON;
    default:
        return ROLE_TALKER;
    }
}

static bool call_in_use(const Plan *plan, const char *call) {
    for (size_t i = 0; i < plan->slot_count; i++) {
        if (strcmp(plan->slots[i].owner.call, call) == 0) {
            return true;
        }
    }
    return false;
}

static Station draw_owner(const Plan *plan, Activity activity, Random *random) {
    const Scene *scene = &plan->scene;
    bool mixed = scene->activity == ACTIVITY_MIXED;
    bool contest = mixed && (activity == ACTIVITY_RUN || activity == ACTIVITY_PILE_UP);
    bool automatic = contest || (mixed && activity == ACTIVITY_BEACON);
    Station owner;
    do {
        owner = plan_draw_station(scene, automatic ? FIST_MACHINE : scene->fist,
                                  contest ? CONTEST_WPM : scene->wpm, random);
        if (activity == ACTIVITY_UNUSUAL_CQ) {
            words_unusual_call(random, owner.call);
        } else if (activity == ACTIVITY_BEACON) {
            memcpy(owner.call + strlen(owner.call), "/B", sizeof "/B");
        }
    } while (call_in_use(plan, owner.call));
    owner.role = owner_role(activity);
    return owner;
}

static void add_partner(const Scene *scene, Slot *slot, Random *random) {
    double faster_wpm = slot->owner.fist.wpm * random_in(random, FASTER);
    if (slot->activity == ACTIVITY_SPEED_CHANGES) {
        slot->partner = slot->owner;
        slot->partner.fist.wpm = faster_wpm;
        return;
    }
    slot->partner = plan_draw_station(scene, scene->fist, scene->wpm, random);
    slot->partner.offset_hz =
        slot->owner.offset_hz + random_between(random, -ZERO_BEAT_HZ, ZERO_BEAT_HZ);
    if (slot->activity == ACTIVITY_TURNS) {
        slot->partner.fist.wpm = faster_wpm;
        Station *louder = slot->number % 2 ? &slot->owner : &slot->partner;
        louder->snr_db += random_in(random, TURN_LOUDER_DB);
    }
}

static Slot *add_slot(Plan *plan, double offset_hz, Random *random) {
    const Scene *scene = &plan->scene;
    Slot slot = {.activity = scene->activity, .number = plan->slot_count};
    if (slot.activity == ACTIVITY_MIXED) {
        slot.activity = MIXTURE[slot.number % COUNT_OF(MIXTURE)];
    }
    slot.owner = draw_owner(plan, slot.activity, random);
    slot.owner.offset_hz = offset_hz;
    add_partner(scene, &slot, random);
    slot.start_s = slot.number == 0 ? FIRST_START_S : random_in(random, START_S);
    slot.seed = random_bits(random);
    plan->slots[plan->slot_count] = slot;
    return &plan->slots[plan->slot_count++];
}

static Range usable_band_hz(const Scene *scene) {
    double edge_hz = USABLE_SHARE * scene->rate_hz;
    return scene->audio ? (Range){AUDIO_BAND_HZ.low, fmin(AUDIO_BAND_HZ.high, edge_hz)}
                        : (Range){-edge_hz, edge_hz};
}

static double draw_offset_hz(const Scene *scene, int index, Random *random) {
    if (scene->fixed_offset) {
        return scene->offset_hz + (index - (scene->stations - 1) / 2.0) * FIXED_SPACING_HZ;
    }
    if (scene->stations == 1) {
        return scene->audio ? random_in(random, LONE_PITCH_HZ)
                            : scene->rate_hz * random_in(random, LONE_OFFSET_SHARE);
    }
    // A quarter of a step off symmetry, so that images and DC fall between the stations.
    Range band = usable_band_hz(scene);
    double step = index + 0.25 + random_between(random, -SPACING_JITTER, SPACING_JITTER);
    return band.low + step * (band.high - band.low) / scene->stations;
}

static bool check_room(const Scene *scene, Problem *problem) {
    Range band = usable_band_hz(scene);
    int room = (int)((band.high - band.low) / (MIN_SPACING_HZ + scene->neighbour_hz));
    if (scene->stations > room) {
        return problem_set(problem,
                           "%d stations do not fit this band, which holds %d; lower --stations%s",
                           scene->stations, room, scene->audio ? "" : " or raise --rate");
    }
    double reach_hz = (scene->stations - 1) * FIXED_SPACING_HZ / 2;
    double low_hz = scene->audio ? 0 : -scene->rate_hz / 2;
    if (scene->fixed_offset &&
        (scene->offset_hz - reach_hz <= low_hz ||
         scene->offset_hz + reach_hz + scene->neighbour_hz >= scene->rate_hz / 2)) {
        return problem_set(problem,
                           "the stations would lie outside the band, which is from %g to %g Hz; "
                           "change --offset or --rate",
                           low_hz, scene->rate_hz / 2);
    }
    return true;
}

static bool check_filter(const Scene *scene, Problem *problem) {
    double narrowest_hz = scene->rate_hz / FRONT_END_MAX_RATE_PER_FILTER;
    return scene->faults.filter_hz == 0 || scene->faults.filter_hz >= narrowest_hz ||
           problem_set(
               problem,
               "at this rate a filter is at least %g Hz wide; raise --filter or lower --rate",
               narrowest_hz);
}

static bool check_text(const Scene *scene, Problem *problem) {
    static const char SPACES[] = " \t\n\v\f\r";
    const char *word = scene->text + strspn(scene->text, SPACES);
    if (!*word) {
        return problem_set(problem, "the text is empty; give some words to send");
    }
    while (*word) {
        size_t length = strcspn(word, SPACES);
        if (length >= WORDS_PHRASE_BYTES) {
            return problem_set(problem, "a word of the text has over %d bytes; put spaces in it",
                               WORDS_PHRASE_BYTES - 1);
        }
        word += length + strspn(word + length, SPACES);
    }
    return keyed_text_check(scene->alphabet, scene->text, problem);
}

bool plan_create(const Scene *scene, Plan *plan, Problem *problem) {
    if (!check_room(scene, problem) || !check_filter(scene, problem) ||
        (scene->activity == ACTIVITY_TEXT && !check_text(scene, problem))) {
        return false;
    }
    *plan = (Plan){.scene = *scene, .slots = allocate(2 * scene->stations, sizeof(Slot))};
    // Two scenes with one seed should not share their luck.
    Random random = {scene->seed};
    for (const char *letter = scene->name; *letter; letter++) {
        random.state = random_bits(&random) + (unsigned char)*letter;
    }
    for (int i = 0; i < scene->stations; i++) {
        Slot *slot = add_slot(plan, draw_offset_hz(scene, i, &random), &random);
        if (scene->ladder && scene->stations > 1) {
            Range snr_db = scene->snr_db;
            slot->owner.snr_db =
                snr_db.low + (snr_db.high - snr_db.low) * i / (scene->stations - 1);
        }
        if (scene->neighbour_hz > 0) {
            Slot *neighbour = add_slot(plan, slot->owner.offset_hz + scene->neighbour_hz, &random);
            neighbour->owner.snr_db = slot->owner.snr_db + scene->neighbour_db;
            neighbour->is_neighbour = true;
        }
    }
    return true;
}

void plan_set_seconds(Plan *plan, double seconds) {
    plan->scene.seconds = seconds;
    for (size_t i = 0; i < plan->slot_count; i++) {
        plan->slots[i].owner.on_frequency_s = middle_s(&plan->scene);
        plan->slots[i].partner.on_frequency_s = middle_s(&plan->scene);
    }
}

void plan_destroy(Plan *plan) {
    free(plan->slots);
    *plan = (Plan){0};
}
