// Call lists, cty.dat, alphabets and band plans: each is given every input.
#include <stdlib.h>
#include <string.h>

#include "server/skimmer/skim_tables.h"
#include "tests/fuzz/fuzz.h"

static void check_calls(const char *text) {
    Problem problem = {0};
    CallList *list = call_list_parse(text, &problem);
    fuzz_require_reason(list != NULL, &problem);
    size_t cursor = 0;
    for (const char *call = NULL; (call = call_list_next(list, &cursor));) {
        REQUIRE(strlen(call) <= CALL_MAX_LENGTH && call_list_covers(list, call));
    }
    call_list_destroy(list);
}

static void check_countries(const char *text) {
    Problem problem = {0};
    Countries *countries = countries_parse(text, &problem);
    fuzz_require_reason(countries != NULL, &problem);
    Place place;
    if (countries_find(countries, "DL1ABC/P", &place)) {
        REQUIRE(place.country[0] && strlen(place.continent) == 2 && place.cq_zone > 0);
    }
    countries_destroy(countries);
}

static void check_alphabet(const char *text) {
    Problem problem = {0};
    Alphabet *alphabet = alphabet_create();
    fuzz_require_reason(alphabet_extend(alphabet, text, &problem), &problem);
    size_t count = 0;
    const Symbol *symbols = alphabet_symbols(alphabet, &count);
    REQUIRE(count <= ALPHABET_MAX_SYMBOLS);
    for (size_t i = 0; i < count; i++) {
        REQUIRE(symbols[i].text[0] && symbols[i].code[0] && symbols[i].weight > 0);
    }
    size_t length = 0;
    REQUIRE(!alphabet_match(alphabet, text, &length) || (length > 0 && length <= strlen(text)));
    alphabet_destroy(alphabet);
}

static void check_band_plan(const char *text) {
    Problem problem = {0};
    BandPlan plan = {0};
    band_plan_skip_data_segments(&plan);
    fuzz_require_reason(band_plan_apply(&plan, text, &problem), &problem);
    for (size_t i = 0; i < plan.count; i++) {
        REQUIRE(plan.skipped[i].low_hz < plan.skipped[i].high_hz);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_string(data, size);
    check_calls(text);
    check_countries(text);
    check_alphabet(text);
    check_band_plan(text);
    free(text);
    return 0;
}
