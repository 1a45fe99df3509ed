// Whether the spotter tells runners, callers and beacons apart.
#include "tests/unit/support/spotting.h"

static const SpotterSettings NO_LISTS = {0};
static const Sender RUNNER = {.freq_hz = 14020000, .wpm = 32, .snr_db = 25};
static const Sender CALLER = {.freq_hz = 14020040, .wpm = 24, .snr_db = 20};

static void every_style_of_general_call_is_cq(void **state) {
    (void)state;
    const char *styles[] = {
        "CQ CQ CQ DE OK1XYZ OK1XYZ PSE K",
        "CQ TEST OK1XYZ OK1XYZ",
        "TEST OK1XYZ;TEST OK1XYZ",
        "OK1XYZ TEST;OK1XYZ TEST",
        "OK1XYZ OK1XYZ TEST",
        "QCQDEOKAXYZ OK1XYZ OK1XYZ<AR> K",
        "CQ DX OK1XYZ OK1XYZ DX",
        "CQ SOTA DE OK1XYZ OK1XYZ <AR>",
        "CQ FISTS CLUB DE OK1XYZ OK1XYZ K",
        "CQ MWC OK1XYZ;CQ MWC OK1XYZ",
        "CQ OK1XYZ FD;CQ OK1XYZ FD",
        "QRZ? DE OK1XYZ OK1XYZ K",
        "TU OK1XYZ UP;TU OK1XYZ UP",
        "OK1XYZ UP;OK1XYZ UP 2",
        "TU OK1XYZ QRZ;73 OK1XYZ QRZ?",
        "Cm|Q DE OK1XYZ OK1XYZ K",
    };
    for (size_t i = 0; i < COUNT_OF(styles); i++) {
        expect_spots(NO_LISTS, RUNNER, styles[i], "cq OK1XYZ");
    }
}

// Each answer comes at once, on the same channel.
static void work(Bench *bench, Sender caller, const char *call, const char *thanks) {
    char exchange[32];
    snprintf(exchange, sizeof(exchange), " %s 5NN 15", call);
    bench_wait(bench, 0.2);
    bench_key(bench, caller, call);
    bench_key(bench, RUNNER, exchange);
    bench_key(bench, caller, " TU 5NN 14");
    bench_key(bench, RUNNER, thanks);
}

static void callers_are_de_and_never_cq(void **state) {
    (void)state;
    const Sender callers[] = {CALLER, RUNNER};
    // One on the runner's very carrier and speed cannot be told from the runner's answer to it.
    const char *expected[] = {"cq OK1XYZ, de G4ABC, de W9QRS, de JA1MNO", "cq OK1XYZ"};
    for (size_t i = 0; i < COUNT_OF(callers); i++) {
        Bench *bench = bench_create(NO_LISTS);
        bench_key(bench, RUNNER, "CQ OK1XYZ OK1XYZ TEST");
        work(bench, callers[i], "G4ABC", " TU");
        work(bench, callers[i], "W9QRS", " TU OK1XYZ TEST");
        work(bench, callers[i], "JA1MNO", " TU");
        bench_wait(bench, 4);
        bench_finish(bench, expected[i]);
    }
}

static void a_caller_does_not_inherit_the_cq_of_a_garbled_runner(void **state) {
    (void)state;
    Bench *bench = bench_create(NO_LISTS);
    Sender close = {.freq_hz = RUNNER.freq_hz + 8, .wpm = 26, .snr_db = 20};
    bench_key(bench, RUNNER, "CQ mkjuy");
    bench_key(bench, close, " DE G4ABC G4ABC");
    bench_finish(bench, "de G4ABC");
}

static void a_runner_that_never_calls_cq_is_found_by_its_thanks(void **state) {
    (void)state;
    Bench *bench = bench_create(NO_LISTS);
    work(bench, CALLER, "G4ABC", " TU OK1XYZ");
    work(bench, CALLER, "W9QRS", " TU OK1XYZ");
    work(bench, CALLER, "JA1MNO", " TU OK1XYZ");
    bench_wait(bench, 4);
    assert_float_equal(bench->spots[bench->count - 1].freq_hz, RUNNER.freq_hz, 0.5);
    bench_finish(bench, "de G4ABC, de W9QRS, de JA1MNO, cq OK1XYZ");
}

static void a_bare_call_from_the_sender_of_the_reports_is_the_runner(void **state) {
    (void)state;
    const char *pile_up = "G4ABC 5NN;TU;W9QRS 5NN;TU;VP8XYZ;JA1MNO 5NN;TU;VP8XYZ";
    expect_spots(NO_LISTS, RUNNER, pile_up, "cq VP8XYZ");
    Bench *bench = bench_create(NO_LISTS);
    bench_send(bench, RUNNER, "G4ABC 5NN");
    bench_send(bench, RUNNER, "W9QRS 5NN");
    bench_send(bench, CALLER, "VP8XYZ");
    bench_send(bench, CALLER, "VP8XYZ");
    bench_finish(bench, "de VP8XYZ");
}

static void a_call_that_the_runner_repeats_to_a_caller_is_not_the_runner(void **state) {
    (void)state;
    Bench *bench = bench_create(NO_LISTS);
    bench_send(bench, RUNNER, "G4ABC 5NN");
    bench_send(bench, RUNNER, "W9QRS 5NN");
    bench_send(bench, CALLER, "JA1MNO");
    bench_send(bench, RUNNER, "JA1MNO hti");
    bench_send(bench, RUNNER, "JA1MNO");
    bench_send(bench, RUNNER, "JA1MNO");
    bench_finish(bench, "de JA1MNO");
}

static void thanks_that_lead_into_the_next_exchange_are_not_a_cq(void **state) {
    (void)state;
    expect_spots(NO_LISTS, RUNNER, "TU G4ABC 5NN 15;TU G4ABC 5NN 15;TU G4ABC BOB 1234", "");
}

static void in_a_chat_only_the_sender_is_spotted(void **state) {
    (void)state;
    expect_spots(NO_LISTS, CALLER, "OK1XYZ OK1XYZ DE G4ABC G4ABC <KN>", "de G4ABC");
    const char *chat = "WENT OUT WALKING WITH TWO DOGS THIS MORNING BUT CAME BACK WET THROUGH";
    char overs[256];
    snprintf(overs, sizeof(overs), "DE G4ABC;%s;%s;%s;DE G4ABC", chat, chat, chat);
    expect_spots(NO_LISTS, (Sender){.freq_hz = 7030000, .wpm = 30, .snr_db = 20}, overs,
                 "de G4ABC");
    expect_spots(NO_LISTS, CALLER, "ITEM G4ABC G4ABC K", "de G4ABC");
    expect_spots(NO_LISTS, CALLER, "I WORKED W9QRS TODAY ES W9QRS WAS LOUD", "");
}

static void talk_of_a_cq_is_not_one(void **state) {
    (void)state;
    CallList *known = list_of("W9QRS");
    expect_spots((SpotterSettings){.known = known}, CALLER, "HRD A CQ FROM W9QRS TODAY", "");
    call_list_destroy(known);
}

static void a_caller_that_repeats_is_de(void **state) {
    (void)state;
    expect_spots(NO_LISTS, CALLER, "G4ABC;G4ABC;G4ABC;G4ABC", "de G4ABC");
}

static void a_station_that_starts_to_run_is_spotted_again(void **state) {
    (void)state;
    expect_spots(NO_LISTS, RUNNER, "W9QRS DE G4ABC G4ABC <SK>;CQ DE G4ABC G4ABC K;W1XY DE G4ABC",
                 "de G4ABC, cq G4ABC");
}

static void a_new_runner_can_take_over_a_frequency(void **state) {
    (void)state;
    expect_spots(NO_LISTS, RUNNER, "CQ OK1XYZ OK1XYZ;CQ G4ABC G4ABC;CQ G4ABC G4ABC",
                 "cq OK1XYZ, cq G4ABC");
}

static void beacons_are_known_by_call_words_or_segment(void **state) {
    (void)state;
    Sender in_segment = {.freq_hz = 28250000, .wpm = 14, .snr_db = 20};
    expect_spots(NO_LISTS, RUNNER, "K1XY/B FN42 K1XY/B FN42", "beacon K1XY/B");
    expect_spots(NO_LISTS, RUNNER, "VVV DE OK0XY JO70;VVV DE OK0XY JO70", "beacon OK0XY");
    expect_spots(NO_LISTS, RUNNER, "D E OK0XY B~E~ACON;DE OK0XY", "beacon OK0XY");
    expect_spots(NO_LISTS, in_segment, "OK0XY;OK0XY;OK0XY;OK0XY", "beacon OK0XY");
    expect_spots(NO_LISTS, in_segment, "CQ DE OK1XYZ OK1XYZ K", "cq OK1XYZ");
    expect_spots(NO_LISTS, RUNNER, "VVV VVV DE OK1XYZ OK1XYZ", "de OK1XYZ");
}

static void ncdxf_beacons_need_one_hearing_on_their_own_frequencies(void **state) {
    (void)state;
    Sender beacon = {.freq_hz = 14100050, .wpm = 22, .snr_db = 12};
    const char *overs = "4U1UN T T T;OH2d|B T T;CS3B T T T T";
    expect_spots(NO_LISTS, beacon, overs, "beacon 4U1UN, beacon OH2B, beacon CS3B");
    expect_spots(NO_LISTS, beacon, "OA4B T;YV5B T;4S7B T;5Z4B",
                 "beacon OA4B, beacon YV5B, beacon 4S7B, beacon 5Z4B");
    expect_spots(NO_LISTS, RUNNER, overs, "");
}

static void an_ncdxf_beacon_has_its_own_strength(void **state) {
    (void)state;
    Bench *bench = bench_create(NO_LISTS);
    bench_send(bench, (Sender){.freq_hz = 14100000, .wpm = 22, .snr_db = 30}, "4U1UN T T T");
    bench_wait(bench, 3);
    bench_send(bench, (Sender){.freq_hz = 14100000, .wpm = 22, .snr_db = 10}, "VE8AT T T T");
    bench_wait(bench, 3);
    assert_float_equal(bench->spots[1].snr_db, 10, 0.1);
    bench_finish(bench, "beacon 4U1UN, beacon VE8AT");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_style_of_general_call_is_cq),
        cmocka_unit_test(callers_are_de_and_never_cq),
        cmocka_unit_test(an_ncdxf_beacon_has_its_own_strength),
        cmocka_unit_test(a_caller_does_not_inherit_the_cq_of_a_garbled_runner),
        cmocka_unit_test(a_runner_that_never_calls_cq_is_found_by_its_thanks),
        cmocka_unit_test(a_bare_call_from_the_sender_of_the_reports_is_the_runner),
        cmocka_unit_test(a_call_that_the_runner_repeats_to_a_caller_is_not_the_runner),
        cmocka_unit_test(thanks_that_lead_into_the_next_exchange_are_not_a_cq),
        cmocka_unit_test(in_a_chat_only_the_sender_is_spotted),
        cmocka_unit_test(talk_of_a_cq_is_not_one),
        cmocka_unit_test(a_caller_that_repeats_is_de),
        cmocka_unit_test(a_station_that_starts_to_run_is_spotted_again),
        cmocka_unit_test(a_new_runner_can_take_over_a_frequency),
        cmocka_unit_test(beacons_are_known_by_call_words_or_segment),
        cmocka_unit_test(ncdxf_beacons_need_one_hearing_on_their_own_frequencies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
