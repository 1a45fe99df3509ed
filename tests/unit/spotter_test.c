// What a spot holds, when it is given again, and the settings.
#include "tests/unit/support/spotting.h"

#include "decoder/spotter/validation.h"

static const SpotterSettings NO_LISTS = {0};
static const Sender RUNNER = {.freq_hz = 7020000, .wpm = 28, .snr_db = 25, .channel = 1};
static const char CQ[] = "CQ OK1XYZ OK1XYZ TEST";

static void a_spot_tells_where_and_how_the_station_is(void **state) {
    (void)state;
    Countries *countries =
        countries_parse("Czechia: 15: 28: EU: 50.0: -16.0: -1.0: OK:\n OK,OL;", &(Problem){0});
    Bench *bench = bench_create((SpotterSettings){.countries = countries});
    bench_key(bench, RUNNER, CQ);
    bench_wait(bench, 2);
    assert_int_equal(bench->count, 1);
    const Spot *spot = &bench->spots[0];
    assert_int_equal(spot->channel, RUNNER.channel);
    assert_float_equal(spot->freq_hz - RUNNER.freq_hz, 0, 0.01);
    assert_float_equal(spot->wpm, RUNNER.wpm, 0.01);
    assert_float_equal(spot->snr_db, RUNNER.snr_db, 0.01);
    assert_true(spot->confidence > 0.98F && spot->confidence <= 1);
    assert_string_equal(spot->country, "Czechia");
    assert_string_equal(spot->continent, "EU");
    assert_int_equal(spot->cq_zone, 15);
    assert_int_equal(spot->itu_zone, 28);
    assert_false(spot->watched);
    bench_finish(bench, "cq OK1XYZ");
    countries_destroy(countries);
}

static void closing_a_channel_weighs_its_last_word(void **state) {
    (void)state;
    Bench *bench = bench_create(NO_LISTS);
    bench_key(bench, RUNNER, "CQ OK1XYZ OK1XYZ");
    assert_int_equal(bench->count, 0);
    bench_finish(bench, "cq OK1XYZ");
}

static void a_station_is_spotted_again_after_ten_minutes(void **state) {
    (void)state;
    Bench *bench = bench_create(NO_LISTS);
    while (bench->now_s < 590) {
        bench_send(bench, RUNNER, CQ);
    }
    assert_int_equal(bench->count, 1);
    while (bench->now_s < 630) {
        bench_send(bench, RUNNER, CQ);
    }
    bench_finish(bench, "cq OK1XYZ, cq OK1XYZ");
}

static void a_move_is_spotted_but_drift_is_not(void **state) {
    (void)state;
    Bench *bench = bench_create(NO_LISTS);
    Sender sender = RUNNER;
    bench_send(bench, sender, CQ);
    sender.freq_hz += 200;
    bench_send(bench, sender, CQ);
    assert_int_equal(bench->count, 1);
    sender.freq_hz += 2000;
    bench_send(bench, sender, CQ);
    assert_int_equal(bench->count, 2);
    assert_float_equal(bench->spots[1].freq_hz - sender.freq_hz, 0, 0.01);
    bench_wait(bench, 100);
    bench_send(bench, RUNNER, CQ);
    bench_finish(bench, "cq OK1XYZ, cq OK1XYZ, cq OK1XYZ");
}

static void evidence_follows_a_station_to_another_channel(void **state) {
    (void)state;
    Bench *bench = bench_create(NO_LISTS);
    bench_send(bench, RUNNER, "CQ OK1XYZ");
    assert_int_equal(bench->count, 0);
    Sender later = RUNNER;
    later.channel = 2;
    later.freq_hz -= 8;
    bench_send(bench, later, "CQ OK1XYZ");
    bench_finish(bench, "cq OK1XYZ");
}

static void send_at_once(Bench *bench, Sender first, Sender second, const char *text) {
    double start_s = bench->now_s;
    bench_key(bench, first, text);
    bench->now_s = start_s;
    bench_send(bench, second, text);
}

static void one_sending_on_two_channels_counts_once(void **state) {
    (void)state;
    Sender beside = {.freq_hz = RUNNER.freq_hz + 40, .wpm = 28, .snr_db = 18, .channel = 0};
    Bench *bench = bench_create(NO_LISTS);
    send_at_once(bench, beside, RUNNER, "CQ OK1XYZ");
    assert_int_equal(bench->count, 0);
    send_at_once(bench, beside, RUNNER, "CQ OK1XYZ");
    assert_float_equal(bench->spots[0].freq_hz - RUNNER.freq_hz, 0, 0.01);
    bench_finish(bench, "cq OK1XYZ");
}

static void an_image_that_keeps_time_with_a_stronger_signal_is_not_spotted(void **state) {
    (void)state;
    for (int channel = 0; channel <= 2; channel += 2) { // heard before its source, and after
        Sender image = {.freq_hz = 7060000, .wpm = 28, .snr_db = 14, .channel = channel};
        Bench *bench = bench_create(NO_LISTS);
        for (int over = 0; over < 3; over++) {
            send_at_once(bench, channel ? RUNNER : image, channel ? image : RUNNER, CQ);
        }
        assert_float_equal(bench->spots[0].freq_hz - RUNNER.freq_hz, 0, 0.01);
        bench_finish(bench, "cq OK1XYZ");
    }
}

static size_t hearings_needed(SpotterSettings settings) {
    Bench *bench = bench_create(settings);
    size_t hearings = 0;
    for (; bench->count == 0 && hearings < 10; hearings++) {
        bench_send(bench, RUNNER, "CQ OK1XYZ TEST");
    }
    bench_finish(bench, "cq OK1XYZ");
    return hearings;
}

static void stricter_levels_need_more_hearings(void **state) {
    (void)state;
    const char *names[] = {"minimal", "Normal", "aggressive", "PARANOID"};
    const size_t listed_hearings[] = {1, 1, 2, 3};
    CallList *known = list_of("OK1XYZ");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        SpotterSettings settings = {0};
        assert_true(validation_parse(names[i], &settings.validation, &(Problem){0}));
        assert_int_equal(strcasecmp(validation_name(settings.validation), names[i]), 0);
        assert_int_equal(hearings_needed(settings), i + 1);
        settings.known = known;
        assert_int_equal(hearings_needed(settings), listed_hearings[i]);
    }
    call_list_destroy(known);
}

static void an_unknown_level_is_refused_with_the_choices(void **state) {
    (void)state;
    Problem problem;
    assert_false(validation_parse("strict", &(Validation){0}, &problem));
    assert_non_null(strstr(problem.text, "\"strict\""));
    assert_non_null(strstr(problem.text, "paranoid"));
}

static void a_watched_call_needs_one_hearing_and_is_marked(void **state) {
    (void)state;
    CallList *watched = list_of("OK1XYZ");
    Bench *bench =
        bench_create((SpotterSettings){.watched = watched, .validation = VALIDATION_PARANOID});
    bench_send(bench, RUNNER, "CQ OK1XYZ/P");
    assert_true(bench->spots[0].watched);
    bench_finish(bench, "cq OK1XYZ/P");
    call_list_destroy(watched);
}

static void a_blocked_call_is_never_spotted_in_any_form(void **state) {
    (void)state;
    CallList *blocked = list_of("OK1XYZ");
    SpotterSettings settings = {.blocked = blocked, .watched = blocked};
    expect_spots(settings, RUNNER, "CQ OK1XYZ OK1XYZ;CQ OK1XYG OK1XYG", "");
    expect_spots(settings, RUNNER, "CQ EA8/OK1XYZ EA8/OK1XYZ;CQ G4ABC G4ABC", "cq G4ABC");
    call_list_destroy(blocked);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_spot_tells_where_and_how_the_station_is),
        cmocka_unit_test(closing_a_channel_weighs_its_last_word),
        cmocka_unit_test(a_station_is_spotted_again_after_ten_minutes),
        cmocka_unit_test(a_move_is_spotted_but_drift_is_not),
        cmocka_unit_test(evidence_follows_a_station_to_another_channel),
        cmocka_unit_test(one_sending_on_two_channels_counts_once),
        cmocka_unit_test(an_image_that_keeps_time_with_a_stronger_signal_is_not_spotted),
        cmocka_unit_test(stricter_levels_need_more_hearings),
        cmocka_unit_test(an_unknown_level_is_refused_with_the_choices),
        cmocka_unit_test(a_watched_call_needs_one_hearing_and_is_marked),
        cmocka_unit_test(a_blocked_call_is_never_spotted_in_any_form),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
