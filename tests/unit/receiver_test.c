#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <stdio.h>
#include <string.h>

#include "server/receiver/receiver.h"
#include "tests/unit/support/tones.h"

enum {
    RATE_HZ = 48000,
    CENTER_HZ = 7000000,
    STRONG_HZ = 9000,
    WEAK_HZ = 11000,
    COLUMNS = 11,
};

static const double DIT_S = 0.05;

typedef struct {
    Alphabet *alphabet;
    Receiver *receiver;
    uint64_t random;
    long samples;
    bool strong_is_silent;
    char strong[256];
    char weak[256];
    int stations;       // the most that a view has listed
    int deepest_dip_db; // within one close-up of the strong station
    int loudest_column; // of the last spectrum with its key down
} Rig;

static void take_event(const Event *event, void *context) {
    Rig *rig = context;
    char *text = fabs(event->freq_hz - CENTER_HZ - STRONG_HZ) < 2 ? rig->strong : rig->weak;
    size_t used = strlen(text);
    if (event->type == EVENT_TEXT) {
        (void)snprintf(text + used, sizeof rig->strong - used, "%s", event->text);
    }
}

static void take_view(const ReceiverView *view, void *context) {
    Rig *rig = context;
    ViewStation stations[4];
    int count = view_stations(view, stations, 4);
    rig->stations = count > rig->stations ? count : rig->stations;
    float db[COLUMNS];
    view_spectrum(view, CENTER_HZ + STRONG_HZ - 350, CENTER_HZ + STRONG_HZ + 750, COLUMNS, db);
    for (int i = 0; i < COLUMNS; i++) {
        rig->loudest_column = db[i] > 0 ? i : rig->loudest_column;
    }
    float steps[VIEW_STEPS];
    view_close_up(view, CENTER_HZ + STRONG_HZ - 1, CENTER_HZ + STRONG_HZ + 1, 1, steps);
    for (int i = 2; i < VIEW_STEPS - 2; i++) {
        int dip_db = (int)(fminf(steps[0], steps[VIEW_STEPS - 1]) - steps[i]);
        rig->deepest_dip_db = dip_db > rig->deepest_dip_db ? dip_db : rig->deepest_dip_db;
    }
}

static void start(Rig *rig, const FrequencyRange *skipped, size_t skipped_count) {
    *rig = (Rig){.alphabet = alphabet_create()};
    ReceiverSettings settings = {.rate_hz = RATE_HZ,
                                 .center_hz = CENTER_HZ,
                                 .skipped = skipped,
                                 .skipped_count = skipped_count,
                                 .threads = 1,
                                 .alphabet = rig->alphabet};
    rig->receiver = receiver_create(&settings, take_event, rig, &(Problem){0});
    assert_non_null(rig->receiver);
    receiver_watch(rig->receiver, take_view, rig);
}

static void play_until(Rig *rig, double end_s) {
    for (; (double)rig->samples < end_s * RATE_HZ; rig->samples++) {
        double t = (double)rig->samples / RATE_HZ;
        float complex sample = 0.3F * noise_sample(&rig->random);
        if (!rig->strong_is_silent && is_key_down(PARIS_TEST "/" PARIS_TEST, (t - 1) / DIT_S)) {
            sample += 0.6F * tone_sample(STRONG_HZ, t);
        }
        if (is_key_down("-.-. --.-/-.-. --.-/-.-. --.-/-.-. --.-", (t - 1) / 0.06)) {
            sample += 0.1F * tone_sample(WEAK_HZ, t);
        }
        receiver_execute(rig->receiver, &sample, 1);
    }
}

static void finish(Rig *rig) {
    play_until(rig, 10);
    receiver_finish(rig->receiver);
    receiver_destroy(rig->receiver);
    alphabet_destroy(rig->alphabet);
}

static void a_view_shows_the_stations_and_their_keying(void **state) {
    (void)state;
    Rig rig;
    start(&rig, NULL, 0);
    finish(&rig);
    assert_string_equal(rig.strong, "PARIS TEST PARIS TEST");
    assert_string_equal(rig.weak, "CQ CQ CQ CQ");
    assert_int_equal(rig.stations, 2);
    assert_int_equal(rig.loudest_column, 3);
    assert_true(rig.deepest_dip_db > 10);
}

static void a_small_segment_keeps_its_frequencies(void **state) {
    (void)state;
    Rig rig;
    start(&rig, (FrequencyRange[]){{1e6, CENTER_HZ + 5000}, {CENTER_HZ + 10000, 9e6}}, 2);
    finish(&rig);
    assert_string_equal(rig.strong, "PARIS TEST PARIS TEST");
    assert_string_equal(rig.weak, "");
    assert_int_equal(rig.loudest_column, 3);
}

static void a_short_loss_of_samples_costs_no_letter(void **state) {
    (void)state;
    Rig rig;
    start(&rig, NULL, 0);
    play_until(&rig, 1 + 81 * DIT_S);
    receiver_skip(rig.receiver, (size_t)(DIT_S * RATE_HZ));
    rig.samples += (long)(DIT_S * RATE_HZ);
    finish(&rig);
    assert_string_equal(rig.strong, "PARIS TEST PARIS TEST");
}

static void a_limit_sheds_the_weaker_station(void **state) {
    (void)state;
    Rig rig;
    start(&rig, NULL, 0);
    play_until(&rig, 4.5);
    assert_int_equal(receiver_channel_count(rig.receiver), 2);
    assert_int_equal(receiver_limit_channels(rig.receiver, 1), 1);
    finish(&rig);
    assert_string_equal(rig.strong, "PARIS TEST PARIS TEST");
    assert_in_range(strlen(rig.weak), 2, 6);
}

static void a_strong_newcomer_displaces_the_weakest_at_the_limit(void **state) {
    (void)state;
    Rig rig;
    start(&rig, NULL, 0);
    assert_int_equal(receiver_limit_channels(rig.receiver, 1), 0);
    rig.strong_is_silent = true;
    play_until(&rig, 4.7);
    assert_memory_equal(rig.weak, "CQ", 2);
    rig.strong_is_silent = false;
    play_until(&rig, 7);
    assert_int_equal(receiver_channel_count(rig.receiver), 1);
    finish(&rig);
    assert_string_equal(rig.strong, "PARIS TEST");
}

static void a_receiver_may_be_destroyed_in_mid_flow(void **state) {
    (void)state;
    Rig rig;
    start(&rig, NULL, 0);
    play_until(&rig, 4);
    size_t given = strlen(rig.strong);
    receiver_destroy(rig.receiver);
    alphabet_destroy(rig.alphabet);
    assert_true(given > 0);
    assert_int_equal(strlen(rig.strong), given);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_view_shows_the_stations_and_their_keying),
        cmocka_unit_test(a_small_segment_keeps_its_frequencies),
        cmocka_unit_test(a_short_loss_of_samples_costs_no_letter),
        cmocka_unit_test(a_limit_sheds_the_weaker_station),
        cmocka_unit_test(a_strong_newcomer_displaces_the_weakest_at_the_limit),
        cmocka_unit_test(a_receiver_may_be_destroyed_in_mid_flow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
