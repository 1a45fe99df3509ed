#include "server/skimmer/skim_tables.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/system/log.h"
#include "server/text/text_file.h"

static bool parse_alphabet(const char *text, void *alphabet, Problem *problem) {
    return alphabet_extend(alphabet, text, problem);
}

static bool parse_band_plan(const char *text, void *plan, Problem *problem) {
    return band_plan_apply(plan, text, problem);
}

static bool parse_calls(const char *text, void *target, Problem *problem) {
    CallList **list = target;
    *list = call_list_parse(text, problem);
    return *list != NULL;
}

static bool parse_countries(const char *text, void *target, Problem *problem) {
    Countries **countries = target;
    *countries = countries_parse(text, problem);
    return *countries != NULL;
}

static bool load(const char *path, TextParser *parse, void *target, Problem *problem) {
    return !path || text_file_parse(path, parse, target, problem);
}

// A file that the user names must exist; the system's own need not.
static const char *given_or_system(const char *given, const char *system) {
    if (given) {
        return strcmp(given, "none") == 0 ? NULL : given;
    }
    return access(system, R_OK) == 0 ? system : NULL;
}

Alphabet *skim_tables_read_alphabet(const char *path, Problem *problem) {
    Alphabet *alphabet = alphabet_create();
    if (!load(path, parse_alphabet, alphabet, problem)) {
        alphabet_destroy(alphabet);
        return NULL;
    }
    return alphabet;
}

bool skim_tables_load(SkimTables *tables, const DecodingOptions *options, Problem *problem) {
    const char *scp = given_or_system(options->scp, BRASS_HAMRADIO_FILES "/MASTER.SCP");
    const char *cty = given_or_system(options->cty, BRASS_HAMRADIO_FILES "/cty.dat");
    tables->alphabet = skim_tables_read_alphabet(options->alphabet, problem);
    if (!options->all_segments) {
        band_plan_skip_data_segments(&tables->band_plan);
    }
    return tables->alphabet &&
           load(options->band_plan, parse_band_plan, &tables->band_plan, problem) &&
           load(options->watch, parse_calls, &tables->watched, problem) &&
           load(options->block, parse_calls, &tables->blocked, problem) &&
           load(scp, parse_calls, &tables->known, problem) &&
           load(cty, parse_countries, &tables->countries, problem);
}

void skim_tables_release(SkimTables *tables) {
    countries_destroy(tables->countries);
    call_list_destroy(tables->known);
    call_list_destroy(tables->blocked);
    call_list_destroy(tables->watched);
    if (tables->alphabet) {
        alphabet_destroy(tables->alphabet);
    }
}

void skim_tables_log_missing(const SkimTables *tables) {
    if (!tables->known) {
        log_line("no MASTER.SCP, so calls are judged without a list of known ones; install "
                 "hamradio-files, or give --scp FILE");
    }
    if (!tables->countries) {
        log_line(
            "no cty.dat, so spots have no country; install hamradio-files, or give --cty FILE");
    }
}
