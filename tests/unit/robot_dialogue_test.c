// The robot against overs as people send them, which the simulated station never would.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <stdio.h>
#include <string.h>

#include "common/memory.h"
#include "server/robot/dialogue.h"

#define OWN "DL1ABC"
#define CQ "CQ CQ DE DL1ABC DL1ABC K"
#define REPORT " DE DL1ABC UR RST 569 569 = NAME HANS HANS = QTH BONN BONN HW? K"

static const double FREQ_HZ = 7028000;
static const double TICK_S = 0.1;

static void reads_details(void **state) {
    (void)state;
    static const char *const CASES[][4] = {
        {"R GM TNX FER CALL UR RST IS 5NN 5NN=NAME HR IS BOB BOB ES QTH NR LOS ANGELES LOS ANGELES "
         "PWR 125 W HW? <KN>",
         "599", "BOB", "LOS ANGELES"},
        {"BK UR 449 OP JIM QTH YORK, ENGLAND<BK>", "449", "JIM", "YORK ENGLAND"},
        {"RST 579 559 NAME JOHN JOHM QTH PARIS PARIH K", "", "", ""},
        {"RST 559 579 579 NAME JOHM JOHN JOHN QTH MÜNCHEN K", "579", "JOHN", "MÜNCHEN"},
        {"NAME <HH> QTH", "", "", ""},
        {"", "", "", ""},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Copy copy = copy_read(CASES[i][0], OWN);
        for (Detail each = DETAIL_RST; each < DETAIL_COUNT; each++) {
            assert_string_equal(copy.details.of[each], CASES[i][each]);
        }
        assert_int_equal(copy.asks, 0);
    }
}

static void reads_requests(void **state) {
    (void)state;
    assert_int_equal(copy_read("SRI QRM PSE RPT UR QTH BK", OWN).asks, 1 << DETAIL_QTH);
    assert_int_equal(copy_read("NAME AGN ES RST? K", OWN).asks, 1 << DETAIL_NAME | 1 << DETAIL_RST);
    assert_true(copy_read("PSE AGN K", OWN).asks_again);
    assert_false(copy_read("TNX CU AGN 73", OWN).asks_again);
}

typedef struct {
    Dialogue dialogue;
    double now_s;
} Talk;

// What the robot sends next, having heard this; "" if it stops.
static const char *answer(Talk *talk, const char *heard) {
    dialogue_sent(&talk->dialogue, talk->now_s);
    Event event = {.type = EVENT_TEXT, .channel = 1, .freq_hz = FREQ_HZ, .wpm = 18, .snr_db = 18};
    (void)snprintf(event.text, sizeof event.text, "%s", heard);
    (void)dialogue_hear(&talk->dialogue, &event, talk->now_s);
    const char *text = NULL;
    while (!text && talk->dialogue.stage != STAGE_IDLE) {
        talk->now_s += TICK_S;
        text = dialogue_advance(&talk->dialogue, talk->now_s, &(double){0});
    }
    return text ? text : "";
}

static void call_cq(Talk *talk) {
    DialogueSetup setup = {ROBOT_DEFAULTS, {{OWN, "", "HANS", "BONN"}}, FREQ_HZ, 20};
    talk->now_s = 0;
    dialogue_start(&talk->dialogue, &setup, 0);
    assert_string_equal(answer(talk, ""), "QRL?");
    assert_string_equal(answer(talk, "E"), "QRL?");
    assert_string_equal(answer(talk, ""), CQ);
}

static void checks_a_call_and_takes_its_correction(void **state) {
    (void)state;
    Talk talk;
    call_cq(&talk);
    assert_string_equal(answer(&talk, "G4XYZ"), "G4XYZ? DE DL1ABC CALL? K");
    assert_string_equal(answer(&talk, "R"), "G4XYZ" REPORT);
    assert_string_equal(answer(&talk, "DE G4XYQ G4XYQ UR 559 QTH HULL K"),
                        "G4XYQ DE DL1ABC PSE NAME? NAME? K");
    assert_string_equal(answer(&talk, "BK TOM TOM BK"), "R TNX TOM 73 G4XYQ DE DL1ABC <SK>");
    assert_non_null(dialogue_take_contact(&talk.dialogue));
    assert_null(dialogue_take_contact(&talk.dialogue));
    assert_string_equal(answer(&talk, "73 DE G4XYQ G4XYQ <SK>"), CQ);
}

static void tells_a_similar_call_from_its_own(void **state) {
    (void)state;
    Talk talk;
    call_cq(&talk);
    assert_string_equal(answer(&talk, "DL1ABC DE DL1ABD DL1ABD K"), "DL1ABD" REPORT);
}

static void gives_way_to_others(void **state) {
    (void)state;
    static const char *const OVERS[] = {"CQ DE F5AB F5AB K", "W1XY DE F5AB F5AB K", "QRL PSE QSY",
                                        "PSE QSY"};
    for (size_t i = 0; i < COUNT_OF(OVERS); i++) {
        Talk talk;
        call_cq(&talk);
        assert_string_equal(answer(&talk, OVERS[i]), "");
        assert_non_null(strstr(talk.dialogue.ending, "in use"));
    }
}

static void keeps_a_contact_that_is_cut_short(void **state) {
    (void)state;
    Talk talk;
    call_cq(&talk);
    assert_string_equal(answer(&talk, "G4XYZ G4XYZ"), "G4XYZ" REPORT);
    assert_string_equal(answer(&talk, "PSE AGN K"), "G4XYZ" REPORT);
    assert_string_equal(answer(&talk, "UR 339 K"), "G4XYZ DE DL1ABC PSE NAME? NAME? K");
    dialogue_stop(&talk.dialogue, "stopped", talk.now_s);
    const Contact *contact = dialogue_take_contact(&talk.dialogue);
    assert_string_equal(contact ? contact->theirs.of[DETAIL_RST] : "no contact", "339");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_details),
        cmocka_unit_test(reads_requests),
        cmocka_unit_test(checks_a_call_and_takes_its_correction),
        cmocka_unit_test(tells_a_similar_call_from_its_own),
        cmocka_unit_test(gives_way_to_others),
        cmocka_unit_test(keeps_a_contact_that_is_cut_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
