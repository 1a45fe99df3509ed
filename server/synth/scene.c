#include "server/synth/scene.h"

#include <string.h>

#include "common/memory.h"

// What is left out comes from with_defaults().
// clang-format off
static const Scene SCENES[] = {
    {"station", "one station calling CQ, or sending --text", ACTIVITY_CQ,
     .stations = 1, .seconds = 30, .wpm = {25, 25}, .snr_db = {20, 20}},
    {"mixed", "an ordinary day: CQs, contest runs, contacts and a beacon", ACTIVITY_MIXED,
     .stations = 36, .rate_hz = 48000, .fist = FIST_HAND, .wpm = {16, 26}, .snr_db = {10, 36},
     .fading_hz = {0.03, 0.2}, .faults.crashes_per_s = 0.1, .errors_percent = 20},
    {"groups", "random groups of five, for measuring sensitivity", ACTIVITY_GROUPS,
     .wpm = {20, 20}, .snr_db = {0, 0}, .errors_percent = 10},
    {"ladder", "random groups from -8 to +9 dB, in steps of 1 dB", ACTIVITY_GROUPS,
     .stations = 18, .wpm = {20, 20}, .snr_db = {-8, 9}, .ladder = true, .errors_percent = 30},

    {"machine", "perfect timing, 10 to 45 WPM", .wpm = {10, 45}},
    {"slow", "perfect timing, 5 to 10 WPM", .seconds = 120, .wpm = {5, 10}, .errors_percent = 10},
    {"fast", "perfect timing, 45 to 70 WPM", .wpm = {45, 70}},
    {"paddle", "keyers, with uneven letter and word gaps", .fist = FIST_PADDLE, .wpm = {16, 34}},
    {"straight", "straight keys", .fist = FIST_STRAIGHT, .wpm = {11, 22}, .errors_percent = 12},
    {"bug", "bugs, with long dahs", .fist = FIST_BUG, .wpm = {19, 31}, .errors_percent = 12},
    {"farnsworth", "quick letters, far apart",
     .fist = FIST_FARNSWORTH, .wpm = {12, 22}, .errors_percent = 15},
    {"speed-changes", "each sender nearly doubles or halves its speed between sentences",
     ACTIVITY_SPEED_CHANGES, .fist = FIST_PADDLE, .wpm = {14, 20}, .errors_percent = 12},

    {"slow-fading", "Rayleigh fading, 0.1 Hz spread",
     .fist = FIST_PADDLE, .snr_db = {15, 15}, .fading_hz = {0.1, 0.1}, .errors_percent = 15},
    {"fading", "Rayleigh fading, 0.5 Hz spread",
     .fist = FIST_PADDLE, .snr_db = {15, 15}, .fading_hz = {0.5, 0.5}, .errors_percent = 15},
    {"fast-fading", "Rayleigh fading, 1 Hz spread",
     .fist = FIST_PADDLE, .snr_db = {15, 15}, .fading_hz = {1, 1}, .errors_percent = 20},
    {"flutter", "a polar path, 10 Hz spread",
     .fist = FIST_PADDLE, .snr_db = {20, 20}, .fading_hz = {10, 10}, .errors_percent = 20},
    {"drift", "transmitters that drift 1 Hz a second",
     .fist = FIST_PADDLE, .snr_db = {10, 10}, .transmitter.drift_hz_s = 1},
    {"doppler", "steps of 20 Hz every 4 s, as from a tracked satellite",
     .fist = FIST_PADDLE, .snr_db = {15, 15}, .transmitter.doppler_step_hz = 20,
     .errors_percent = 15},
    {"chirp", "each mark starts 50 Hz off",
     .fist = FIST_PADDLE, .snr_db = {15, 15}, .transmitter.chirp_hz = 50},
    {"phase-jumps", "each mark starts at a new phase",
     .fist = FIST_PADDLE, .snr_db = {4, 4}, .transmitter.phase_jumps = true},
    {"static", "five static crashes a second",
     .fist = FIST_PADDLE, .snr_db = {10, 10}, .faults.crashes_per_s = 5, .errors_percent = 12},
    {"clicks", "very strong stations with hard keying", ACTIVITY_CQ,
     .stations = 3, .snr_db = {45, 55}, .transmitter.rise_s = 0.0005},

    {"neighbours", "pairs of stations 50 Hz apart",
     .stations = 6, .wpm = {21, 33}, .snr_db = {15, 15}, .neighbour_hz = 50, .errors_percent = 15},
    {"turns", "two stations take turns on each frequency, unlike in speed and strength",
     ACTIVITY_TURNS, .fist = FIST_PADDLE, .wpm = {15, 19}, .snr_db = {12, 16},
     .errors_percent = 12},
    {"ragchew", "ten minutes of hand-sent contacts, with fading", ACTIVITY_CONTACT,
     .stations = 3, .seconds = 600, .fist = FIST_HAND, .wpm = {16, 24}, .snr_db = {18, 28},
     .fading_hz = {0.05, 0.2}, .errors_percent = 12},

    {"cq", "hand-sent CQs, with fading", ACTIVITY_CQ,
     .stations = 24, .seconds = 120, .rate_hz = 24000, .fist = FIST_HAND, .wpm = {14, 26},
     .snr_db = {6, 34}, .fading_hz = {0.05, 0.5}, .errors_percent = 20},
    {"portable", "CQs from portable and special-event calls", ACTIVITY_UNUSUAL_CQ,
     .seconds = 90, .fist = FIST_PADDLE, .errors_percent = 8},
    {"beacons", "beacons that end on a long carrier", ACTIVITY_BEACON,
     .seconds = 90, .wpm = {12, 22}, .errors_percent = 15},
    {"ncdxf", "the NCDXF beacons on 14100 kHz", ACTIVITY_NCDXF,
     .stations = 1, .seconds = 180, .center_hz = 14102000, .fixed_offset = true, .offset_hz = -2000,
     .wpm = {22, 22}},
    {"contest", "running stations and their callers, all fading", ACTIVITY_RUN,
     .stations = 100, .seconds = 120, .rate_hz = 48000, .wpm = {25, 39}, .snr_db = {2, 38},
     .fading_hz = {0.05, 0.5}, .faults.crashes_per_s = 0.2},
    {"pile-up", "rare stations, each with several callers at once", ACTIVITY_PILE_UP,
     .stations = 4, .seconds = 90, .wpm = {28, 34}, .fading_hz = {0.05, 0.3}},
    {"crowd", "700 stations calling in 192 kHz, for measuring speed", ACTIVITY_CONTEST_CQ,
     .stations = 700, .rate_hz = 192000, .wpm = {25, 39}, .snr_db = {2, 38},
     .fading_hz = {0.05, 0.5}},
    {"not-morse", "carriers, RTTY, FT8, PSK31, voice and static", ACTIVITY_NOT_MORSE,
     .rate_hz = 48000, .snr_db = {6, 40}, .fading_hz = {0.05, 1}, .faults.crashes_per_s = 1},

    {"agc", "audio from a receiver whose AGC lifts the noise in every gap", ACTIVITY_CQ,
     .stations = 1, .audio = true, .snr_db = {25, 30}, .faults.agc_s = 0.1},
    {"narrow-filter", "audio through a 200 Hz filter", ACTIVITY_CQ,
     .stations = 1, .audio = true, .snr_db = {10, 15}, .faults.filter_hz = 200},
    {"clipping", "audio driven 12 dB into clipping", ACTIVITY_CQ,
     .stations = 1, .audio = true, .snr_db = {40, 45}, .faults.clip_db = 12},
    {"harmonics", "audio with harmonics 25 dB down", ACTIVITY_CQ,
     .stations = 1, .audio = true, .snr_db = {45, 50}, .faults.harmonics_db = 25},
    {"image", "strong stations, each with an I/Q image 30 dB down", ACTIVITY_CQ,
     .stations = 4, .snr_db = {42, 52}, .faults.image_db = 30},
    {"dc", "a DC offset 50 dB above the noise", ACTIVITY_CQ, .stations = 4, .faults.dc_db = 50},
    {"clean", "audio with no noise at all", ACTIVITY_CQ,
     .stations = 1, .audio = true, .faults.no_noise = true},
};
// clang-format on

static Scene with_defaults(Scene scene) {
    scene.stations = scene.stations ? scene.stations : 10;
    scene.seconds = scene.seconds ? scene.seconds : 60;
    scene.rate_hz = scene.rate_hz ? scene.rate_hz : 12000;
    scene.wpm = scene.wpm.high ? scene.wpm : (Range){18, 30};
    // Sensitivity is measured at 0 dB, which is therefore not left out.
    if (scene.snr_db.high == 0 && scene.activity != ACTIVITY_GROUPS) {
        scene.snr_db = (Range){15, 30};
    }
    scene.transmitter.rise_s = scene.transmitter.rise_s ? scene.transmitter.rise_s : 0.005;
    scene.errors_percent = scene.errors_percent ? scene.errors_percent : 6;
    return scene;
}

bool scene_at(size_t index, Scene *scene) {
    if (index >= COUNT_OF(SCENES)) {
        return false;
    }
    *scene = with_defaults(SCENES[index]);
    return true;
}

bool scene_find(const char *name, Scene *scene) {
    for (size_t i = 0; scene_at(i, scene); i++) {
        if (strcmp(scene->name, name) == 0) {
            return true;
        }
    }
    return false;
}
