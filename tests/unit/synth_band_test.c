// Measures the simulated signal itself: every accuracy figure rests on it.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <math.h>

#include "server/synth/band.h"
#include "server/synth/demo.h"

enum {
    RATE_HZ = 8000,
    SECONDS = 30,
    SAMPLE_COUNT = SECONDS * RATE_HZ,
};

// At 6 WPM, a row of T's is 0.6 s down and 0.6 s up.
static const char DAHS[] = "TTTTTTTTTTTTTTTTTTTTTTTTTTTTTT";
static const double DAH_S = 0.6;
static const double FIRST_DAH_S = 0.5;
static const double EDGE_S = 0.05;
static const double TONE_HZ = 913;

static float complex samples[SAMPLE_COUNT];

static int set_up(void **state) {
    *state = alphabet_create();
    return 0;
}

static int tear_down(void **state) {
    alphabet_destroy(*state);
    return 0;
}

static Scene dahs_scene(const Alphabet *alphabet, double snr_db) {
    Scene scene;
    assert_true(scene_find("station", &scene));
    scene.alphabet = alphabet;
    scene.activity = ACTIVITY_TEXT;
    scene.text = DAHS;
    scene.seconds = 2 * SECONDS;
    scene.rate_hz = RATE_HZ;
    scene.fixed_offset = true;
    scene.offset_hz = TONE_HZ;
    scene.wpm = (Range){6, 6};
    scene.snr_db = (Range){snr_db, snr_db};
    return scene;
}

static void render(const Scene *scene) {
    Plan plan;
    assert_true(plan_create(scene, &plan, &(Problem){0}));
    Band *band = band_create(&plan);
    band_read(band, samples, SAMPLE_COUNT);
    band_destroy(band);
    plan_destroy(&plan);
}

static double complex mean_at(double freq_hz, double from_s, double seconds) {
    long first = lround(from_s * RATE_HZ);
    long count = lround(seconds * RATE_HZ);
    double complex sum = 0;
    for (long i = first; i < first + count; i++) {
        sum += samples[i] * cexp(-2 * M_PI * I * freq_hz * i / RATE_HZ);
    }
    return sum / count;
}

static double dah_start_s(int dah) {
    return FIRST_DAH_S + 2 * DAH_S * dah;
}

// The mean power at a frequency, in pieces of the dahs or of the gaps after them.
static double power_db(double freq_hz, bool key_down, double piece_s) {
    int pieces = (int)((DAH_S - 2 * EDGE_S) / piece_s + 0.01);
    double sum = 0;
    int count = 0;
    for (int dah = 0; dah_start_s(dah + 1) < SECONDS; dah++) {
        double from_s = dah_start_s(dah) + (key_down ? 0 : DAH_S) + EDGE_S;
        for (int piece = 0; piece < pieces; piece++, count++) {
            sum += pow(cabs(mean_at(freq_hz, from_s + piece * piece_s, piece_s)), 2);
        }
    }
    return 10 * log10(sum / count);
}

static double dah_db(double freq_hz) {
    return power_db(freq_hz, true, DAH_S - 2 * EDGE_S);
}

// A mean over 20 ms lets through 50 Hz of noise.
static double noise_in_500_hz_db(double freq_hz) {
    return power_db(freq_hz, false, 0.02) + 10;
}

static void assert_near(double value, double expected, double tolerance) {
    if (!(fabs(value - expected) <= tolerance)) {
        fail_msg("%g is not within %g of %g", value, tolerance, expected);
    }
}

static void snr_is_key_down_power_over_the_noise_in_500_hz(void **state) {
    for (int variant = 0; variant < 4; variant++) {
        Scene scene = dahs_scene(*state, 7);
        scene.audio = variant % 2;
        scene.faults.filter_hz = variant < 2 ? 0 : 600;
        render(&scene);
        assert_near(dah_db(TONE_HZ) - noise_in_500_hz_db(TONE_HZ), 7, 0.6);
    }
}

static void marks_keep_their_times_and_their_phase(void **state) {
    Scene scene = dahs_scene(*state, 20);
    scene.faults.no_noise = true;
    render(&scene);
    double complex carrier = mean_at(TONE_HZ, FIRST_DAH_S + EDGE_S, 0.1);
    for (int dah = 0; dah < 20; dah++) {
        long down = lround(dah_start_s(dah) * RATE_HZ);
        assert_near(cabsf(samples[down]) / cabs(carrier), 0.5, 0.02);
        assert_near(cabsf(samples[down + lround(DAH_S * RATE_HZ)]) / cabs(carrier), 0.5, 0.02);
        assert_near(cabs(mean_at(TONE_HZ, dah_start_s(dah) + EDGE_S, 0.1) / carrier - 1), 0, 0.01);
    }
    assert_true(power_db(TONE_HZ, false, 0.1) < dah_db(TONE_HZ) - 80);
}

static void phase_jumps_leave_no_carrier(void **state) {
    Scene scene = dahs_scene(*state, 20);
    scene.transmitter.phase_jumps = true;
    render(&scene);
    // A steady phase would lose only the 6 dB of the gaps.
    assert_true(20 * log10(cabs(mean_at(TONE_HZ, 0, SECONDS))) < dah_db(TONE_HZ) - 12);
}

static double freq_hz_at(double time_s) {
    const double step_s = 0.002;
    double complex turn =
        mean_at(TONE_HZ, time_s, step_s) / mean_at(TONE_HZ, time_s - step_s, step_s);
    return TONE_HZ + carg(turn) / (2 * M_PI * step_s);
}

static void drift_doppler_and_chirp_move_the_tone(void **state) {
    Scene scene = dahs_scene(*state, 20);
    scene.faults.no_noise = true;
    scene.transmitter.drift_hz_s = 2;
    render(&scene);
    assert_near(freq_hz_at(12.8) - freq_hz_at(0.8), 24, 0.2);

    scene.transmitter = (SignalFlaws){.rise_s = 0.005, .doppler_step_hz = 20};
    render(&scene);
    assert_near(freq_hz_at(3.2), TONE_HZ, 0.2);
    assert_near(freq_hz_at(4.4), TONE_HZ + 20, 0.2);

    scene.transmitter = (SignalFlaws){.rise_s = 0.005, .chirp_hz = 50};
    render(&scene);
    assert_near(freq_hz_at(FIRST_DAH_S + 0.006), TONE_HZ + 35, 5);
    assert_near(freq_hz_at(FIRST_DAH_S + 0.3), TONE_HZ, 0.2);
}

static void hard_keying_clicks_far_from_the_station(void **state) {
    Scene scene = dahs_scene(*state, 20);
    scene.faults.no_noise = true;
    render(&scene);
    // The window holds a whole dah, so that it makes no edge of its own.
    double soft = cabs(mean_at(TONE_HZ + 1000.8, FIRST_DAH_S - 0.1, DAH_S + 0.2));
    scene.transmitter.rise_s = 0.0005;
    render(&scene);
    assert_true(cabs(mean_at(TONE_HZ + 1000.8, FIRST_DAH_S - 0.1, DAH_S + 0.2)) > 30 * soft);
}

static void a_receiver_adds_its_ghosts_at_the_level_asked_for(void **state) {
    Scene scene = dahs_scene(*state, 60);
    scene.faults = (Faults){.image_db = 30, .dc_db = 40};
    render(&scene);
    assert_near(dah_db(-TONE_HZ) - dah_db(TONE_HZ), -30, 0.3);
    assert_near(dah_db(0) - dah_db(TONE_HZ), -20, 0.3);

    scene.audio = true;
    scene.faults = (Faults){.harmonics_db = 40};
    render(&scene);
    assert_near(dah_db(2 * TONE_HZ) - dah_db(TONE_HZ), -40, 0.5);
    assert_near(dah_db(3 * TONE_HZ) - dah_db(TONE_HZ), -40, 0.5);

    // A square wave's third harmonic has a third of its height.
    scene.faults = (Faults){.clip_db = 30};
    render(&scene);
    assert_near(dah_db(3 * TONE_HZ) - dah_db(TONE_HZ), 20 * log10(1.0 / 3), 0.3);
}

static void an_agc_lifts_the_noise_in_the_gaps(void **state) {
    Scene scene = dahs_scene(*state, 40);
    scene.faults.agc_s = 0.05;
    render(&scene);
    assert_true(dah_db(TONE_HZ) - noise_in_500_hz_db(TONE_HZ) < 20);
}

static void a_filter_leaves_no_noise_far_away(void **state) {
    Scene scene = dahs_scene(*state, 10);
    scene.faults.filter_hz = 200;
    render(&scene);
    assert_true(noise_in_500_hz_db(TONE_HZ + 1500) < noise_in_500_hz_db(TONE_HZ) - 25);
}

static void fading_is_rayleigh_with_the_spread_asked_for(void **state) {
    (void)state;
    const int count = 20000;
    const double spread_hz = 2;
    const double lag_s = 0.15;
    double power = 0;
    double deep = 0;
    double correlation = 0;
    for (int i = 0; i < count; i++) {
        Fading fading = fading_start(spread_hz, i);
        float complex gain = fading_gain(&fading, i * 0.37);
        power += pow(cabsf(gain), 2) / count;
        deep += (pow(cabsf(gain), 2) < 0.1) / (double)count;
        correlation += crealf(fading_gain(&fading, i * 0.37 + lag_s) * conjf(gain)) / count;
    }
    assert_near(power, 1, 0.03);
    assert_near(deep, 1 - exp(-0.1), 0.01);
    assert_near(correlation, exp(-pow(M_PI * spread_hz * lag_s, 2) / 2), 0.03);
}

static void the_demo_does_not_depend_on_how_it_is_read(void **state) {
    (void)state;
    Demo *whole = demo_create(3);
    Demo *split = demo_create(3);
    demo_read(whole, samples, SAMPLE_COUNT);
    float complex piece[1000];
    for (size_t done = 0, size = 0; done + size <= SAMPLE_COUNT; size = (size + 7) % 1000) {
        demo_read(split, piece, size);
        assert_memory_equal(piece, samples + done, size * sizeof *piece);
        done += size;
    }
    demo_destroy(whole);
    demo_destroy(split);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(snr_is_key_down_power_over_the_noise_in_500_hz),
        cmocka_unit_test(marks_keep_their_times_and_their_phase),
        cmocka_unit_test(phase_jumps_leave_no_carrier),
        cmocka_unit_test(drift_doppler_and_chirp_move_the_tone),
        cmocka_unit_test(hard_keying_clicks_far_from_the_station),
        cmocka_unit_test(a_receiver_adds_its_ghosts_at_the_level_asked_for),
        cmocka_unit_test(an_agc_lifts_the_noise_in_the_gaps),
        cmocka_unit_test(a_filter_leaves_no_noise_far_away),
        cmocka_unit_test(fading_is_rayleigh_with_the_spread_asked_for),
        cmocka_unit_test(the_demo_does_not_depend_on_how_it_is_read),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
