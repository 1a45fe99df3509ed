#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <string.h>

#include "common/memory.h"
#include "decoder/spotter/countries.h"

static const char TABLE[] = "Mainland: 05: 08: NA: 40.0: 90.0: 5.0: K:\r\n"
                            "    K,W,W7(3)[6],\r\n"
                            "    =K1FAR(31)[61]{OC}<20.0/150.0>~10.0~;\r\n"
                            "Bay: 08: 11: NA: 20.0: 75.0: 5.0: KG4:\n KG4;\n"
                            "Spain: 14: 37: EU: 40.0: 3.0: -1.0: EA:\n EA;\n"
                            "Islands: 33: 36: AF: 28.0: 15.0: 0.0: EA8:\n EA8,=EA1ISL;\n";

static void a_call_is_placed_by_its_longest_prefix_and_its_additions(void **state) {
    (void)state;
    const struct {
        const char *call;
        Place place;
    } cases[] = {
        {"K1ABC", {"Mainland", "NA", 5, 8}},       {"W7ABC", {"Mainland", "NA", 3, 6}},
        {"W1ABC/7", {"Mainland", "NA", 3, 6}},     {"K1FAR", {"Mainland", "OC", 31, 61}},
        {"K1FARM", {"Mainland", "NA", 5, 8}},      {"KG4AB", {"Bay", "NA", 8, 11}},
        {"KG4ABC", {"Mainland", "NA", 5, 8}},      {"EA1AB/P", {"Spain", "EU", 14, 37}},
        {"EA8/K1ABC", {"Islands", "AF", 33, 36}},  {"K1ABC/EA8", {"Islands", "AF", 33, 36}},
        {"EA1ISL/QRP", {"Islands", "AF", 33, 36}},
    };
    Countries *countries = countries_parse(TABLE, &(Problem){0});
    assert_int_equal(countries_count(countries), 4);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Place place;
        assert_true(countries_find(countries, cases[i].call, &place));
        assert_string_equal(place.country, cases[i].place.country);
        assert_string_equal(place.continent, cases[i].place.continent);
        assert_int_equal(place.cq_zone, cases[i].place.cq_zone);
        assert_int_equal(place.itu_zone, cases[i].place.itu_zone);
    }
    countries_destroy(countries);
}

static void ships_and_unknown_prefixes_are_nowhere(void **state) {
    (void)state;
    Countries *countries = countries_parse(TABLE, &(Problem){0});
    Place place;
    assert_false(countries_find(countries, "K1ABC/MM", &place));
    assert_false(countries_find(countries, "DL1ABC", &place));
    assert_false(countries_find(NULL, "K1ABC", &place));
    assert_true(countries_know_prefix(countries, "EA3", 3));
    assert_false(countries_know_prefix(countries, "EA3", 1));
    countries_destroy(countries);
}

static void a_damaged_file_is_refused_with_its_line_and_fault(void **state) {
    (void)state;
    const char *cases[][2] = {
        {"", "line 1: there are no countries"},
        {"K1ABC\nK2ABC\n", "line 1: a country needs eight fields"},
        {"X: 41: 8: NA: 0: 0: 0: K:\n K;", "line 1: the country's zones"},
        {"X: 5: 8: XX: 0: 0: 0: K:\n K;", "line 1: the country's zones or continent"},
        {"X: 5: 8: NA: 0: 0: 0: K:\n K(5;", "line 2: the zone or continent after a prefix"},
        {"X: 5: 8: NA: 0: 0: 0: K:\n K*;", "line 2: a prefix must be"},
        {"X: 5: 8: NA: 0: 0: 0: K:\n K,W", "line 2: the last country has no semicolon"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Problem problem;
        assert_null(countries_parse(cases[i][0], &problem));
        assert_non_null(strstr(problem.text, cases[i][1]));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_call_is_placed_by_its_longest_prefix_and_its_additions),
        cmocka_unit_test(ships_and_unknown_prefixes_are_nowhere),
        cmocka_unit_test(a_damaged_file_is_refused_with_its_line_and_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
