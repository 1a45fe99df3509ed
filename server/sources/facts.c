#include "server/sources/facts.h"

#include <string.h>

#include "common/memory.h"
#include "server/text/append.h"

static const double MIN_CENTER_HZ = 1;
static const double MAX_CENTER_HZ = 99e9;

// 1980 to 2200: outside those years, the recorder's clock was never set.
static const double MIN_START_S = 315532800;
static const double MAX_START_S = 7258118400;

void facts_offer_center(Facts *facts, double center_hz, const char *origin) {
    if (facts->center_hz.value == 0 && center_hz >= MIN_CENTER_HZ && center_hz <= MAX_CENTER_HZ) {
        facts->center_hz = (Fact){center_hz, origin};
    }
}

void facts_offer_start(Facts *facts, double start_s, const char *origin) {
    if (facts->start_s.value == 0 && start_s >= MIN_START_S && start_s <= MAX_START_S) {
        facts->start_s = (Fact){start_s, origin};
    }
}

void facts_describe_origins(const Facts *facts, char *text, size_t size) {
    const struct {
        const char *name;
        const char *origin;
    } all[] = {{"rate", facts->rate_hz.origin},
               {"centre", facts->center_hz.origin},
               {"start", facts->start_s.origin}};
    text[0] = '\0';
    const char *joint = "";
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        if (!all[i].origin) {
            continue;
        }
        const char *next = i + 1 < COUNT_OF(all) ? all[i + 1].origin : NULL;
        bool shared = next && strcmp(next, all[i].origin) == 0;
        text_append(text, size, "%s%s%s%s", joint, all[i].name, shared ? "" : " from ",
                    shared ? "" : all[i].origin);
        bool all_alike = i == 0 && shared && all[2].origin && strcmp(next, all[2].origin) == 0;
        joint = shared && !all_alike ? " and " : ", ";
    }
}
