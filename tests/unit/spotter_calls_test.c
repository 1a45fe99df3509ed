// Whether the spotter gets the call right.
#include "tests/unit/support/spotting.h"

static const SpotterSettings NO_LISTS = {0};
static const Sender CLEAR = {.freq_hz = 7020000, .wpm = 28, .snr_db = 25};
static const Sender WEAK = {.freq_hz = 7020000, .wpm = 28, .snr_db = 5};

static void calls_of_every_form_are_spotted_without_lists(void **state) {
    (void)state;
    const char *calls[] = {
        "K1A",       "DL1ABC", "9A3B",       "S53A",    "3DA0RU",    "DL650KR",   "9A22WRTC",
        "G4XYZ/P",   "W1AW/7", "EA8/DL1ABC", "K1AB/W7", "OK1XY/QRP", "F/G4XYZ/P", "N2XY/MM",
        "VP2E/K1AB", "TU2AB",  "DE1ABC",     "CQ3L",    "K5NN",      "PA60RU",    "W1AK"};
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        char overs[128];
        char expected[32];
        snprintf(overs, sizeof(overs), "CQ CQ DE %s %s %s K", calls[i], calls[i], calls[i]);
        snprintf(expected, sizeof(expected), "cq %s", calls[i]);
        expect_spots(NO_LISTS, CLEAR, overs, expected);
    }
}

static void three_damaged_copies_make_one_right_spot(void **state) {
    (void)state;
    expect_spots(NO_LISTS, WEAK, "CQ OK1Xyu TEST;CQ Or1XYZ TEST;CQ OKjXYZ TEST;CQ OK1dYZ TEST",
                 "cq OK1XYZ");
    expect_spots(NO_LISTS, CLEAR, "CQ OK1XYg TEST;CQ Od1XYZ TEST;CQ OK1dYZ TEST", "cq OK1XYZ");
}

static void alternatives_that_agree_outweigh_readings_that_do_not(void **state) {
    (void)state;
    expect_spots(NO_LISTS, CLEAR,
                 "CQ OK1d|XYZ TEST;CQ OK1k|XYZ TEST;CQ OK1b|XYZ TEST;"
                 "CQ OK1u|XYZ TEST;CQ OK1y|XYZ TEST",
                 "cq OK1XYZ");
}

static void letters_lost_in_fades_are_filled_in(void **state) {
    (void)state;
    expect_spots(NO_LISTS, WEAK, "CQ OK1X#Z TEST;CQ #K1XYZ TEST;CQ OK1XY# TEST;CQ OK#XYZ TEST",
                 "cq OK1XYZ");
}

static void a_damaged_copy_makes_no_second_call(void **state) {
    (void)state;
    CallList *known = list_of("DL1ABC DL1ABD DL1AB");
    expect_spots((SpotterSettings){.known = known}, CLEAR,
                 "CQ DL1ABC DL1ABC;CQ DL1ABD TEST;CQ DL1AB DL1AB TEST;CQ DL1ABC", "cq DL1ABC");
    call_list_destroy(known);
}

static void an_unlisted_call_is_not_corrected_into_a_listed_one(void **state) {
    (void)state;
    CallList *known = list_of("DL1ABH DL1AB DL1ABSE");
    SpotterSettings settings = {.known = known};
    expect_spots(settings, CLEAR, "CQ DL1ABS TEST", "");
    expect_spots(settings, CLEAR, "CQ DL1ABS TEST;CQ DL1ABS TEST;CQ DL1ABS TEST", "cq DL1ABS");
    expect_spots(settings, WEAK, "CQ DL1ABS DL1ABS;CQ DL1ABS DL1ABS", "cq DL1ABS");
    call_list_destroy(known);
}

static void the_list_settles_a_doubtful_letter(void **state) {
    (void)state;
    const char *overs = "CQ DL1ABs|H DL1ABh|S TEST";
    CallList *known = list_of("DL1ABH");
    expect_spots((SpotterSettings){.known = known}, CLEAR, overs, "cq DL1ABH");
    expect_spots(NO_LISTS, CLEAR, overs, "");
    call_list_destroy(known);
}

static void bad_spacing_is_mended(void **state) {
    (void)state;
    expect_spots(NO_LISTS, CLEAR, "CQCQDEOK1XYZ OK1XYZ K", "cq OK1XYZ");
    expect_spots(NO_LISTS, CLEAR, "CQ OK1XYZOK1XYZTEST", "cq OK1XYZ");
    expect_spots(NO_LISTS, CLEAR, "C Q DE OK1 XYZ OK 1XYZ OK1X~YZ K", "cq OK1XYZ");
    expect_spots(NO_LISTS, CLEAR, "CQ DE OK1XYZ /P OK1XYZ/ P K", "cq OK1XYZ/P");
    expect_spots(NO_LISTS, CLEAR, "CQ DE OK1XY OK1XY~K;CQ DE OK1XY OK1XY~K", "cq OK1XY");
}

static void a_portable_call_is_not_spotted_again_without_its_location(void **state) {
    (void)state;
    expect_spots(NO_LISTS, WEAK,
                 "CQ EA8/OK1XYZ EA8/OK1XYZ;CQ ####OK1XYZ EA8/ OK1XYZ;CQ EA8/ OK1XYZ ####OK1XYZ;CQ "
                 "####OK1XYZ",
                 "cq EA8/OK1XYZ");
}

static void strings_of_dits_are_not_callers(void **state) {
    (void)state;
    expect_spots(NO_LISTS, CLEAR, "EE5E;EE5E;EE5E;HS5HE;HS5HE;HS5HE;HS5HE", "");
    expect_spots(NO_LISTS, CLEAR, "CQ DE ES5HI ES5HI;CQ DE ES5HI ES5HI", "cq ES5HI");
}

static void widely_spaced_letters_still_make_one_over(void **state) {
    (void)state;
    Sender farnsworth = {.freq_hz = 7020000, .wpm = 18, .snr_db = 25, .extra_spacing = 6};
    expect_spots(NO_LISTS, farnsworth, "CQ CQ DE OK1XYZ OK1XYZ K", "cq OK1XYZ");
}

static void words_that_only_look_like_calls_are_not_spotted(void **state) {
    (void)state;
    expect_spots(NO_LISTS, CLEAR, "TU5NN 14;TU5NN 14;R5NN TU;R5NN TU;CQ TEST5NN", "");
    expect_spots(NO_LISTS, CLEAR, "RIG IS K3S K3S ES ANT G5RV G5RV = LOC JO62QM JO62QM", "");
    expect_spots(NO_LISTS, CLEAR, "CQ CQ 6M JO62QM;CQ CQ 6M JO62QM", "");
}

static void random_letters_make_no_spot(void **state) {
    (void)state;
    static const char NOISE[] = "eeeeeetttiiiaannmssudrkghvwbo54612cq/?      ";
    uint32_t seed = 1;
    Bench *bench = bench_create(NO_LISTS);
    for (int over = 0; over < 2000; over++) {
        char text[41] = {0};
        for (size_t i = 0; i + 1 < sizeof(text); i++) {
            seed = seed * 1664525U + 1013904223U;
            text[i] = NOISE[(seed >> 16U) % strlen(NOISE)];
            text[i] = (char)(over % 2 ? toupper(text[i]) : text[i]);
        }
        bench_send(bench, WEAK, text);
    }
    bench_finish(bench, "");
}

static void an_endless_word_does_not_hide_the_next_call(void **state) {
    (void)state;
    Bench *bench = bench_create(NO_LISTS);
    char endless[500] = {0};
    for (size_t i = 0; i + 1 < sizeof(endless); i++) {
        endless[i] = "K1ABC/"[i % 6];
    }
    bench_send(bench, (Sender){.freq_hz = -3000, .wpm = 70, .snr_db = 200}, endless);
    bench_send(bench, CLEAR, "CQ OK1XYZ OK1XYZ");
    bench_finish(bench, "cq OK1XYZ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(calls_of_every_form_are_spotted_without_lists),
        cmocka_unit_test(three_damaged_copies_make_one_right_spot),
        cmocka_unit_test(alternatives_that_agree_outweigh_readings_that_do_not),
        cmocka_unit_test(letters_lost_in_fades_are_filled_in),
        cmocka_unit_test(a_damaged_copy_makes_no_second_call),
        cmocka_unit_test(an_unlisted_call_is_not_corrected_into_a_listed_one),
        cmocka_unit_test(the_list_settles_a_doubtful_letter),
        cmocka_unit_test(bad_spacing_is_mended),
        cmocka_unit_test(a_portable_call_is_not_spotted_again_without_its_location),
        cmocka_unit_test(strings_of_dits_are_not_callers),
        cmocka_unit_test(widely_spaced_letters_still_make_one_over),
        cmocka_unit_test(words_that_only_look_like_calls_are_not_spotted),
        cmocka_unit_test(random_letters_make_no_spot),
        cmocka_unit_test(an_endless_word_does_not_hide_the_next_call),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
