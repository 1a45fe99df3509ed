#include "proto/spot_query.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/band.h"
#include "proto/event_parse.h"
#include "proto/utc.h"

enum {
    MAX_STEP_S = 31 * 86400
};

bool whole_number_parse(const char *text, uint64_t most, uint64_t *number) {
    char *end = NULL;
    *number = strtoull(text, &end, 10);
    return isdigit((unsigned char)text[0]) && !*end && *number <= most;
}

static const char *one_of(const char *text, const char *const *words) {
    while (*words && strcasecmp(text, *words) != 0) {
        words++;
    }
    return *words;
}

static const char *kind_named(const char *text) {
    return one_of(text, (const char *const[]){"cq", "beacon", "de", NULL});
}

static const char *continent_named(const char *text) {
    return one_of(text, (const char *const[]){"AF", "AN", "AS", "EU", "NA", "OC", "SA", NULL});
}

static bool set_list(char list[QUERY_LIST_BYTES], const char *value,
                     const char *(*named)(const char *text)) {
    char words[QUERY_LIST_BYTES];
    if ((size_t)snprintf(words, sizeof words, "%s", value) >= sizeof words) {
        return false;
    }
    char *rest = NULL;
    for (char *word = strtok_r(words, ", ", &rest); word; word = strtok_r(NULL, ", ", &rest)) {
        const char *name = named(word);
        size_t used = list[0] ? strlen(list) - 1 : 0;
        size_t room = QUERY_LIST_BYTES - used;
        if (!name || (size_t)snprintf(list + used, room, ",%s,", name) >= room) {
            return false;
        }
    }
    return true;
}

static bool set_call(SpotQuery *query, const char *value) {
    size_t length = strlen(value);
    for (size_t i = 0; i <= length && length < sizeof query->call; i++) {
        if (i < length && !isalnum((unsigned char)value[i]) && !strchr("/*?", value[i])) {
            return false;
        }
        query->call[i] = (char)toupper((unsigned char)value[i]);
    }
    return length < sizeof query->call;
}

static bool set_band(SpotQuery *query, const char *value) {
    return set_list(query->bands, value, band_named);
}

static bool set_kind(SpotQuery *query, const char *value) {
    return set_list(query->kinds, value, kind_named);
}

static bool set_continent(SpotQuery *query, const char *value) {
    return set_list(query->continents, value, continent_named);
}

static bool set_node(SpotQuery *query, const char *value) {
    (void)snprintf(query->node, sizeof query->node, "%s", value);
    return is_node_name(value);
}

static bool set_min_snr(SpotQuery *query, const char *value) {
    char *end = NULL;
    query->has_min_snr = true;
    query->min_snr_db = strtod(value, &end);
    return !*end && isfinite(query->min_snr_db);
}

static bool set_simulated(SpotQuery *query, const char *value) {
    query->simulated = strcmp(value, "true") == 0    ? QUERY_SIMULATED_ONLY
                       : strcmp(value, "false") == 0 ? QUERY_REAL_ONLY
                                                     : QUERY_SIMULATED_TOO;
    return query->simulated != QUERY_SIMULATED_TOO || strcmp(value, "any") == 0;
}

static bool set_since(SpotQuery *query, const char *value) {
    return utc_parse(value, &query->since_ms);
}

static bool set_until(SpotQuery *query, const char *value) {
    return utc_parse(value, &query->until_ms) && query->until_ms > 0;
}

static bool set_after(SpotQuery *query, const char *value) {
    return whole_number_parse(value, MAX_SPOT_ID, &query->after_id);
}

static bool set_before(SpotQuery *query, const char *value) {
    return whole_number_parse(value, MAX_SPOT_ID, &query->before_id) && query->before_id > 0;
}

static bool set_count(int *count, const char *value, int most) {
    uint64_t number = 0;
    *count = whole_number_parse(value, (uint64_t)most, &number) ? (int)number : 0;
    return *count > 0;
}

static bool set_limit(SpotQuery *query, const char *value) {
    return set_count(&query->limit, value, QUERY_MAX_SPOTS);
}

static bool set_step(SpotQuery *query, const char *value) {
    return set_count(&query->step_s, value, MAX_STEP_S);
}

static const struct {
    const char *name;
    bool (*set)(SpotQuery *query, const char *value);
    const char *takes;
} PARAMETERS[] = {
    {"call", set_call, "a callsign, in which * and ? are wildcards"},
    {"band", set_band, "bands such as 40m,20m"},
    {"kind", set_kind, "any of cq,beacon,de"},
    {"continent", set_continent, "any of AF,AN,AS,EU,NA,OC,SA"},
    {"node", set_node, "a node's name"},
    {"min_snr_db", set_min_snr, "a number"},
    {"simulated", set_simulated, "true, false or any"},
    {"since", set_since, "a time such as 2026-03-01 or 2026-03-01T12:34:56Z"},
    {"until", set_until, "a time such as 2026-03-01 or 2026-03-01T12:34:56Z"},
    {"after", set_after, "a spot's id"},
    {"before", set_before, "a spot's id"},
    {"limit", set_limit, "a number from 1 to 1000"},
    {"step_s", set_step, "seconds, from 1 to 2678400"},
};

bool spot_query_set(SpotQuery *query, const char *name, const char *value, Problem *problem) {
    char known[256] = "";
    for (size_t i = 0; i < COUNT_OF(PARAMETERS); i++) {
        if (strcmp(name, PARAMETERS[i].name) == 0) {
            return !value[0] || PARAMETERS[i].set(query, value) ||
                   problem_set(problem, "%s takes %s, not '%.60s'", name, PARAMETERS[i].takes,
                               value);
        }
        size_t used = strlen(known);
        (void)snprintf(known + used, sizeof known - used, "%s%s", i ? ", " : "",
                       PARAMETERS[i].name);
    }
    return problem_set(problem, "there is no parameter '%.60s'; choose from %s", name, known);
}
