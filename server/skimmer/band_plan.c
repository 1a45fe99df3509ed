#include "server/skimmer/band_plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/memory.h"
#include "proto/frequency.h"

static const double LOWEST_HZ = 100e3; // below every band, so such a number was meant as kHz or MHz

static const char ADVICE[] = "write 'skip 7040k-7060k' or 'decode 7047k-7051k'";

// Each mode is known by its upper-sideband dial frequency, and lies above it.
#define FT8(dial_khz)                                                                              \
    { (dial_khz) * 1e3, (dial_khz)*1e3 + 3000 }
#define FT4(dial_khz) FT8(dial_khz)
#define WSPR(dial_khz)                                                                             \
    { (dial_khz) * 1e3 + 1400, (dial_khz)*1e3 + 1600 }

// Only these, not whole data sub-bands: contest Morse runs far into those.
static const FrequencyRange DATA_SEGMENTS[] = {
    FT8(1840),  WSPR(1836.6),                // 160 m
    FT8(3573),  FT4(3575),    WSPR(3568.6),  // 80 m
    FT8(5357),  WSPR(5287.2),                // 60 m
    FT8(7074),  FT4(7047.5),  WSPR(7038.6),  // 40 m
    FT8(10136), FT4(10140),   WSPR(10138.7), // 30 m
    FT8(14074), FT4(14080),   WSPR(14095.6), // 20 m
    FT8(18100), FT4(18104),   WSPR(18104.6), // 17 m
    FT8(21074), FT4(21140),   WSPR(21094.6), // 15 m
    FT8(24915), FT4(24919),   WSPR(24924.6), // 12 m
    FT8(28074), FT4(28180),   WSPR(28124.6), // 10 m
    FT8(50313), FT4(50318),   WSPR(50293),   // 6 m
};

static bool skip(BandPlan *plan, FrequencyRange range) {
    if (plan->count == BAND_PLAN_MAX_RANGES) {
        return false;
    }
    plan->skipped[plan->count++] = range;
    return true;
}

void band_plan_skip_data_segments(BandPlan *plan) {
    for (size_t i = 0; i < COUNT_OF(DATA_SEGMENTS); i++) {
        skip(plan, DATA_SEGMENTS[i]);
    }
}

// Keeps of each skipped range what lies below and above this one.
static bool decode(BandPlan *plan, FrequencyRange range) {
    const BandPlan before = *plan;
    plan->count = 0;
    bool fits = true;
    for (size_t i = 0; fits && i < before.count; i++) {
        FrequencyRange old = before.skipped[i];
        FrequencyRange below = {old.low_hz, fmin(old.high_hz, range.low_hz)};
        FrequencyRange above = {fmax(old.low_hz, range.high_hz), old.high_hz};
        fits = (below.low_hz >= below.high_hz || skip(plan, below)) &&
               (above.low_hz >= above.high_hz || skip(plan, above));
    }
    return fits;
}

static bool apply_line(BandPlan *plan, char *line, Problem *problem) {
    line[strcspn(line, "#;")] = '\0';
    line += strspn(line, " \t");
    if (!*line) {
        return true;
    }
    const char *verb = strsep(&line, " \t");
    char *low = strsep(&line, "-");
    bool skipping = strcasecmp(verb, "skip") == 0;
    FrequencyRange range;
    if ((!skipping && strcasecmp(verb, "decode") != 0) || !line) {
        return problem_set(problem, "%s", ADVICE);
    }
    Problem cause;
    if (!frequency_read(low, &range.low_hz, &cause) ||
        !frequency_read(line, &range.high_hz, &cause)) {
        return problem_set(problem, "%s: a frequency %s", ADVICE, cause.text);
    }
    if (range.low_hz < LOWEST_HZ || range.high_hz < LOWEST_HZ) {
        return problem_set(problem,
                           "%.10g Hz is below every band; give both ends a unit, as in "
                           "7040k-7060k",
                           fmin(range.low_hz, range.high_hz));
    }
    if (range.low_hz >= range.high_hz) {
        return problem_set(problem, "the range is empty; put the lower frequency first");
    }
    return (skipping ? skip(plan, range) : decode(plan, range)) ||
           problem_set(problem, "over %d ranges; join some", BAND_PLAN_MAX_RANGES);
}

bool band_plan_apply(BandPlan *plan, const char *text, Problem *problem) {
    size_t size = strlen(text) + 1;
    char *copy = memcpy(allocate(size, 1), text, size);
    char *rest = copy;
    Problem cause;
    bool valid = true;
    for (int line = 1; valid && rest; line++) {
        valid = apply_line(plan, strsep(&rest, "\n"), &cause) ||
                problem_set(problem, "line %d: %s", line, cause.text);
    }
    free(copy);
    return valid;
}
