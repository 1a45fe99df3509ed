// Whole contacts with simulated stations. Both sides hear only through a real receiver.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "server/practice/air.h"
#include "server/robot/dialogue.h"
#include "server/robot/simulated/hand.h"
#include "server/robot/simulated/partner.h"

static const double STEP_S = 0.002;
static const double LONGEST_S = 900;
static const double CQ_WPM = 24;
static const Details ROBOT = {{"DL1ABC", "", "HANS", "BAD TOELZ"}};
static const Details JOHN = {{"G4XYZ", "579", "JOHN", "NEW YORK"}};
static const Details ANNA = {{"SM5KLM/P", "559", "ANNA", "LUND"}};

#define OPENING "QRL?|QRL?|"
#define CQ "CQ CQ DE DL1ABC DL1ABC K|"

enum {
    MAX_STATIONS = 2
};

typedef struct {
    Persona persona; // absent if it has no call
    double offset_hz;
    double snr_db;
    double leaves_s;     // 0: never
    const char *chatter; // sent at the start, instead of anything else
} Neighbour;

typedef struct {
    Neighbour stations[MAX_STATIONS];
    double present_s; // the operator confirms until then; 0: always
    bool hears_itself;

    Dialogue dialogue;
    double now_s;
    double keyed_until_s;
    double doubled_s; // of keying while another station's key was down
    char sent[4096];  // each over, and a bar
    double report_wpm;
    size_t contact_count;
    Contact contacts[MAX_STATIONS];
    Details copied[MAX_STATIONS]; // by the stations
} Trial;

static void take_event(const Event *event, void *context) {
    Trial *trial = context;
    (void)dialogue_hear(&trial->dialogue, event, trial->now_s);
}

// Whether the robot's key is down.
static bool step_robot(Trial *trial, Hand *hand, const Alphabet *alphabet) {
    Dialogue *dialogue = &trial->dialogue;
    if (trial->present_s == 0 || trial->now_s < trial->present_s) {
        dialogue_confirm(dialogue, trial->now_s);
    }
    double wpm = 0;
    const char *text = dialogue_advance(dialogue, trial->now_s, &wpm);
    if (text) {
        FistTiming fist = fist_timing_perfect(wpm);
        hand_start(hand, alphabet, text, &fist);
        size_t used = strlen(trial->sent);
        (void)snprintf(trial->sent + used, sizeof trial->sent - used, "%s|", text);
        trial->report_wpm = strstr(text, "UR RST") ? wpm : trial->report_wpm;
    }
    const Contact *contact = dialogue_take_contact(dialogue);
    if (contact) {
        assert_true(trial->contact_count < MAX_STATIONS);
        trial->contacts[trial->contact_count++] = *contact;
    }
    bool down = hand_step(hand, STEP_S) && dialogue->stage != STAGE_IDLE;
    if (!hand->busy) {
        dialogue_sent(dialogue, trial->now_s);
    }
    trial->keyed_until_s = down ? trial->now_s : trial->keyed_until_s;
    return down;
}

static void run(Trial *trial) {
    Alphabet *alphabet = alphabet_create();
    Air *air = air_create(alphabet, false, take_event, trial);
    Carrier *own = air_add_carrier(air, 0, 40);
    Partner *partners[MAX_STATIONS];
    Carrier *carriers[MAX_STATIONS];
    Hand hand = {0};
    Hand chatter[MAX_STATIONS] = {0};
    FistTiming fist = fist_timing_perfect(CQ_WPM);
    for (size_t i = 0; i < MAX_STATIONS; i++) {
        const Neighbour *station = &trial->stations[i];
        partners[i] = partner_create(alphabet, &station->persona);
        carriers[i] = air_add_carrier(air, station->offset_hz, station->snr_db);
        hand_start(&chatter[i], alphabet, station->chatter ? station->chatter : "", &fist);
    }
    DialogueSetup setup = {ROBOT_DEFAULTS, ROBOT, AIR_CENTER_HZ, CQ_WPM};
    setup.settings.max_calls = 2;
    setup.settings.presence_s = 10;
    dialogue_start(&trial->dialogue, &setup, 0);
    while (trial->dialogue.stage != STAGE_IDLE && trial->now_s < LONGEST_S) {
        bool down = step_robot(trial, &hand, alphabet);
        own->down = down && trial->hears_itself;
        for (size_t i = 0; i < MAX_STATIONS; i++) {
            const Neighbour *station = &trial->stations[i];
            carriers[i]->down = hand_step(&chatter[i], STEP_S);
            if (station->persona.own.of[DETAIL_CALL][0] &&
                (station->leaves_s == 0 || trial->now_s < station->leaves_s)) {
                partner_listen(partners[i], (KeyState){trial->now_s, down});
                carriers[i]->down = partner_speak(partners[i], STEP_S);
            }
            trial->doubled_s += down && carriers[i]->down ? STEP_S : 0;
        }
        trial->now_s += STEP_S;
        air_mute(air, hand.busy && !trial->hears_itself);
        air_run_until(air, trial->now_s);
    }
    for (size_t i = 0; i < MAX_STATIONS; i++) {
        trial->copied[i] = *partner_copy(partners[i]);
        partner_destroy(partners[i]);
    }
    air_destroy(air);
    alphabet_destroy(alphabet);
    assert_int_equal(trial->dialogue.stage, STAGE_IDLE);
    assert_true(trial->doubled_s == 0);
}

static void assert_worked(const Trial *trial, size_t contact, size_t station) {
    assert_true(contact < trial->contact_count);
    for (Detail each = 0; each < DETAIL_COUNT; each++) {
        assert_string_equal(trial->contacts[contact].theirs.of[each],
                            trial->stations[station].persona.own.of[each]);
        assert_string_equal(trial->copied[station].of[each],
                            trial->contacts[contact].ours.of[each]);
    }
}

static void works_a_caller_at_its_speed(void **state) {
    (void)state;
    for (int wpm = 12; wpm <= 36; wpm += 12) {
        Trial trial = {.stations = {{{JOHN, .wpm = wpm}, .offset_hz = 70, .snr_db = 18}}};
        run(&trial);
        assert_string_equal(trial.sent,
                            OPENING CQ "G4XYZ DE DL1ABC UR RST 569 569 = NAME HANS HANS "
                                       "= QTH BAD TOELZ BAD TOELZ HW? K|"
                                       "R TNX JOHN 73 G4XYZ DE DL1ABC <SK>|" CQ CQ);
        assert_worked(&trial, 0, 0);
        assert_float_equal(trial.report_wpm, wpm, 1.5);
    }
}

static void asks_again_for_a_garbled_call(void **state) {
    (void)state;
    for (int every = 9; every <= 13; every += 2) {
        Trial trial = {.stations = {{{JOHN, .wpm = 20, .fade_every = every}, .snr_db = 15}}};
        run(&trial);
        assert_true(strstr(trial.sent, "QRZ?") || strstr(trial.sent, "CALL?"));
        assert_int_equal(trial.contact_count, 1);
        assert_worked(&trial, 0, 0);
    }
}

static void works_two_callers_in_turn_and_the_louder_first(void **state) {
    (void)state;
    Trial trial = {.stations = {{{JOHN, .wpm = 26}, .offset_hz = -60, .snr_db = 12},
                                {{ANNA, .wpm = 18}, .offset_hz = 50, .snr_db = 24}}};
    run(&trial);
    assert_worked(&trial, 0, 1);
    assert_worked(&trial, 1, 0);
}

static void asks_for_what_is_missing_and_repeats_on_request(void **state) {
    (void)state;
    Persona vague = {JOHN, .wpm = 22, .omits = 1 << DETAIL_QTH, .misses = 1 << DETAIL_NAME};
    Trial trial = {.stations = {{vague, .snr_db = 15}}};
    run(&trial);
    assert_non_null(strstr(trial.sent, "|G4XYZ DE DL1ABC = NAME HANS HANS PSE QTH? QTH? K|"));
    assert_worked(&trial, 0, 0);
}

static void does_not_answer_itself(void **state) {
    (void)state;
    Trial trial = {.hears_itself = true};
    run(&trial);
    assert_string_equal(trial.sent, OPENING CQ CQ);
}

static void gives_up_in_silence(void **state) {
    (void)state;
    Trial trial = {0};
    run(&trial);
    assert_string_equal(trial.sent, OPENING CQ CQ);
    assert_non_null(strstr(trial.dialogue.ending, "nobody answered"));
}

static void logs_no_caller_who_vanishes(void **state) {
    (void)state;
    Trial trial = {.stations = {{{JOHN, .wpm = 24}, .snr_db = 15, .leaves_s = 65}}};
    run(&trial);
    assert_non_null(strstr(trial.sent, "HW? K|G4XYZ DE DL1ABC UR RST"));
    assert_int_equal(trial.contact_count, 0);
}

static void leaves_a_busy_frequency(void **state) {
    (void)state;
    Trial heard = {.stations = {{.chatter = "WX HR SUNNY ES WARM", .offset_hz = 90, .snr_db = 10}}};
    run(&heard);
    assert_string_equal(heard.sent, "");
    assert_non_null(strstr(heard.dialogue.ending, "in use"));

    Trial told = {.stations = {{{JOHN, .wpm = 20, .occupies = true}, .snr_db = 15}}};
    run(&told);
    assert_string_equal(told.sent, "QRL?|");
    assert_non_null(strstr(told.dialogue.ending, "in use"));
}

static void stops_within_an_over_when_presence_lapses(void **state) {
    (void)state;
    Trial trial = {.stations = {{{JOHN, .wpm = 24}, .snr_db = 15}}, .present_s = 60};
    run(&trial);
    assert_non_null(strstr(trial.dialogue.ending, "presence"));
    assert_float_equal(trial.now_s, 70, 0.01);
    assert_float_equal(trial.keyed_until_s, 69.75, 0.25);
    assert_int_equal(trial.contact_count, 0);

    dialogue_confirm(&trial.dialogue, trial.now_s);
    assert_null(dialogue_advance(&trial.dialogue, trial.now_s + 1, &(double){0}));
    assert_int_equal(trial.dialogue.stage, STAGE_IDLE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(works_a_caller_at_its_speed),
        cmocka_unit_test(asks_again_for_a_garbled_call),
        cmocka_unit_test(works_two_callers_in_turn_and_the_louder_first),
        cmocka_unit_test(asks_for_what_is_missing_and_repeats_on_request),
        cmocka_unit_test(does_not_answer_itself),
        cmocka_unit_test(gives_up_in_silence),
        cmocka_unit_test(logs_no_caller_who_vanishes),
        cmocka_unit_test(leaves_a_busy_frequency),
        cmocka_unit_test(stops_within_an_over_when_presence_lapses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
