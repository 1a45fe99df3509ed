// What simulated stations send, and the truth that is written about it.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <math.h>
#include <stdlib.h>

#include "server/expect/rules.h"
#include "server/synth/traffic.h"
#include "server/synth/truth.h"

static int set_up(void **state) {
    *state = alphabet_create();
    return 0;
}

static int tear_down(void **state) {
    alphabet_destroy(*state);
    return 0;
}

static Plan plan_of(Scene scene, const Alphabet *alphabet) {
    Plan plan;
    Problem problem;
    scene.alphabet = alphabet;
    if (!plan_create(&scene, &plan, &problem)) {
        fail_msg("%s: %s", scene.name, problem.text);
    }
    return plan;
}

static Scene scene_named(const char *name) {
    Scene scene;
    assert_true(scene_find(name, &scene));
    return scene;
}

static Rules truth_of(const Plan *plan) {
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    truth_write_expectations(plan, out);
    assert_int_equal(fclose(out), 0);
    Rules rules;
    Problem problem;
    bool parsed = rules_parse(text, &rules, &problem);
    free(text);
    if (!parsed) {
        fail_msg("%s: %s", plan->scene.name, problem.text);
    }
    return rules;
}

static size_t count_of_type(const Rules *rules, RuleType type) {
    size_t count = 0;
    for (size_t i = 0; i < rules->count; i++) {
        count += rules->at[i].type == type;
    }
    return count;
}

static void every_scene_has_a_truth_that_covers_each_frequency(void **state) {
    Scene scene;
    for (size_t i = 0; scene_at(i, &scene); i++) {
        Plan plan = plan_of(scene, *state);
        Rules rules = truth_of(&plan);
        assert_int_equal(count_of_type(&rules, RULE_COPY) + count_of_type(&rules, RULE_IGNORE),
                         scene.activity == ACTIVITY_NOT_MORSE ? 0 : plan.slot_count);
        rules_destroy(&rules);
        plan_destroy(&plan);
    }
}

static void a_call_sent_only_once_need_not_be_spotted(void **state) {
    Scene scene = scene_named("crowd");
    scene.seconds = 9;
    Plan plan = plan_of(scene, *state);
    Rules rules = truth_of(&plan);
    assert_in_range(count_of_type(&rules, RULE_SPOT), 1, scene.stations - 1);
    assert_int_equal(count_of_type(&rules, RULE_SPOT) + count_of_type(&rules, RULE_ALLOW),
                     scene.stations);
    rules_destroy(&rules);
    plan_destroy(&plan);
}

// Returns when the last over ends.
static double check_rounds(const Plan *plan, const Slot *slot, size_t max_rounds) {
    Traffic traffic = traffic_start(plan, slot);
    double end_s = 0;
    while (traffic.round < max_rounds && traffic_next_round(&traffic)) {
        assert_in_range(traffic.over_count, 1, TRAFFIC_MAX_OVERS);
        double round_start_s = end_s;
        for (size_t i = 0; i < traffic.over_count; i++) {
            const PlannedOver *over = &traffic.overs[i];
            assert_true(round_start_s < over->start_s && over->start_s < over->end_s);
            assert_true(keyed_text_check(plan->scene.alphabet, over->text, &(Problem){0}));
            end_s = fmax(end_s, over->end_s);
        }
    }
    return end_s;
}

static void overs_come_in_order_and_end_before_the_band_does(void **state) {
    Scene scene;
    for (size_t i = 0; scene_at(i, &scene); i++) {
        Plan plan = plan_of(scene, *state);
        for (size_t j = 0; j < plan.slot_count; j++) {
            assert_true(check_rounds(&plan, &plan.slots[j], SIZE_MAX) <= scene.seconds - 1);
        }
        plan_destroy(&plan);
    }
}

static void an_endless_band_does_not_fall_silent(void **state) {
    Scene scene = scene_named("mixed");
    scene.seconds = INFINITY;
    Plan plan = plan_of(scene, *state);
    for (size_t i = 0; i < plan.slot_count; i++) {
        assert_true(check_rounds(&plan, &plan.slots[i], 600) > 3600);
    }
    plan_destroy(&plan);
}

static void a_ladder_rises_in_even_steps(void **state) {
    Plan plan = plan_of(scene_named("ladder"), *state);
    assert_int_equal(plan.slot_count, 18);
    for (size_t i = 0; i < plan.slot_count; i++) {
        assert_true(plan.slots[i].owner.snr_db == -8.0 + i);
    }
    plan_destroy(&plan);
}

static void a_call_list_gives_only_its_plain_calls(void **state) {
    (void)state;
    CallPool pool = words_read_calls("# header\nK1AB\r\nVER20230502\nF/G3XY\n\nhello\nDL1ABC");
    assert_int_equal(pool.count, 2);
    assert_string_equal(pool.calls[0], "K1AB");
    assert_string_equal(pool.calls[1], "DL1ABC");
    free(pool.calls);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_scene_has_a_truth_that_covers_each_frequency),
        cmocka_unit_test(a_call_sent_only_once_need_not_be_spotted),
        cmocka_unit_test(overs_come_in_order_and_end_before_the_band_does),
        cmocka_unit_test(an_endless_band_does_not_fall_silent),
        cmocka_unit_test(a_ladder_rises_in_even_steps),
        cmocka_unit_test(a_call_list_gives_only_its_plain_calls),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
