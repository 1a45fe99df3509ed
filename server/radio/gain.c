#include "server/radio/gain.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool parse_db(const char *text, double *db) {
    char *unit = NULL;
    *db = strtod(text, &unit);
    bool has_number = unit != text && isfinite(*db);
    unit += strspn(unit, " ");
    return has_number && (*unit == '\0' || strcasecmp(unit, "dB") == 0);
}

bool gain_parse(const char *text, RadioGain *gain, Problem *problem) {
    gain->stages.count = 0;
    gain->automatic = strcasecmp(text, "auto") == 0;
    if (gain->automatic || parse_db(text, &gain->db[0])) {
        return true;
    }
    bool valid = pairs_parse(text, &gain->stages, problem) && gain->stages.count > 0;
    for (size_t i = 0; valid && i < gain->stages.count; i++) {
        valid = parse_db(gain->stages.at[i].value, &gain->db[i]);
    }
    return valid || problem_set(problem,
                                "takes auto, a number of dB, or stages such as LNA=24,VGA=10, "
                                "not '%s'",
                                text);
}
