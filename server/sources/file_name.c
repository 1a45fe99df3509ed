#include "server/sources/file_name.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "common/memory.h"
#include "proto/frequency.h"
#include "server/sources/pattern.h"
#include "server/sources/time_stamp.h"

#define NUMBER "([0-9]{1,12}[.,]?[0-9]{0,9})"
#define GQRX "gqrx_[0-9]{8}_[0-9]{6}_"
#define WORD(words) "(^|[-_ ])(" words ")([-_ .]|$)"

static const char ORIGIN[] = "the name";
static const char LOCAL_ORIGIN[] = "the name, taken as local time";

// In a name with no date, a lower figure is more likely a pitch, a filter or a sample rate.
static const double MIN_UNDATED_CENTER_HZ = 100e3;

// Names that give the centre with no "Hz" after it, and then perhaps the rate.
static const struct {
    const char *pattern;
    const char *center_unit;
    const char *rate_unit;
    ChannelUse use;
} BARE_FORMS[] = {
    {GQRX "([0-9]+)_([0-9]+)_fc", "", "", CHANNELS_IQ},
    {GQRX "([0-9]+)[. ]", "", "", CHANNELS_AUDIO},
    {"[0-9]{8}T[0-9]{6}Z_([0-9]+)_", "", "", CHANNELS_UNSTATED},         // kiwirecorder
    {"_[0-9]{2}Z_([0-9]+[.,][0-9]+)_[a-z]", "k", "", CHANNELS_UNSTATED}, // a KiwiSDR's page
    {"_" NUMBER "M_" NUMBER "k\\.", "M", "k", CHANNELS_UNSTATED},        // rtl_433
};

// Programs write no thousands separators, so a comma is a decimal one. 0 if there is no number.
static double to_hz(const char *number, const char *unit) {
    char text[2 * PATTERN_GROUP_BYTES];
    (void)snprintf(text, sizeof text, "%s%s", number, unit);
    char *comma = strchr(text, ',');
    if (comma) {
        *comma = '.';
    }
    double value_hz = 0;
    return frequency_parse(text, &value_hz) ? value_hz : 0;
}

static void offer_rate(Facts *facts, double rate_hz) {
    if (facts->rate_hz.value == 0 && rate_hz > 0) {
        facts->rate_hz = (Fact){rate_hz, ORIGIN};
    }
}

static double find_bare_center(const char *name, Facts *facts, ChannelUse *use) {
    PatternMatch match;
    for (size_t i = 0; i < COUNT_OF(BARE_FORMS); i++) {
        if (pattern_find(BARE_FORMS[i].pattern, name, &match)) {
            offer_rate(facts, to_hz(match.groups[1], BARE_FORMS[i].rate_unit));
            *use = BARE_FORMS[i].use;
            return to_hz(match.groups[0], BARE_FORMS[i].center_unit);
        }
    }
    return 0;
}

// The highest, since a name may give a bandwidth too.
static double find_center_in_hertz(const char *name, double rate_hz) {
    double center_hz = 0;
    PatternMatch match = {.rest = name};
    while (pattern_find(NUMBER " ?([kmg]?)hz", match.rest, &match)) {
        double value_hz = to_hz(match.groups[0], match.groups[1]);
        center_hz = value_hz == rate_hz ? center_hz : fmax(center_hz, value_hz);
    }
    return center_hz;
}

static ChannelUse find_use(const char *name) {
    if (pattern_find(WORD("iq|rf|baseband"), name, NULL)) {
        return CHANNELS_IQ;
    }
    return pattern_find(WORD("af|audio") "|^websdr_", name, NULL) ? CHANNELS_AUDIO
                                                                  : CHANNELS_UNSTATED;
}

void file_name_read(const char *path, Facts *facts) {
    char name[FACTS_NAME_BYTES];
    (void)snprintf(name, sizeof name, "%s", basename(path));
    if (!strpbrk(name, "0123456789")) {
        return;
    }
    PatternMatch match;
    if (pattern_find(NUMBER " ?([km]?)sps", name, &match)) {
        offer_rate(facts, to_hz(match.groups[0], match.groups[1]));
    }
    ChannelUse use = CHANNELS_UNSTATED;
    double center_hz = find_bare_center(name, facts, &use);
    center_hz = center_hz > 0 ? center_hz : find_center_in_hertz(name, facts->rate_hz.value);

    TimeStamp stamp;
    bool dated = time_stamp_find(name, &stamp);
    // On the lower sideband a pitch counts down from the dial, and the receiver only counts up.
    if ((dated || center_hz >= MIN_UNDATED_CENTER_HZ) &&
        !pattern_find(WORD("lsb|lsn"), name, NULL)) {
        facts_offer_center(facts, center_hz, ORIGIN);
    }
    // Any gadget may date its files, by a clock that nobody has set.
    if (dated && (center_hz > 0 || stamp.marked_utc)) {
        bool utc = stamp.marked_utc || pattern_find(GQRX, name, NULL);
        facts_offer_start(facts, time_stamp_seconds(&stamp, utc), utc ? ORIGIN : LOCAL_ORIGIN);
        if (facts->use == CHANNELS_UNSTATED) {
            facts->use = use == CHANNELS_UNSTATED ? find_use(name) : use;
        }
    }
}

RawFormat file_name_format(const char *path) {
    const char *dot = strrchr(path, '.');
    bool gqrx = dot && strcasecmp(dot, ".raw") == 0 && strcasestr(basename(path), "_fc");
    return gqrx ? RAW_CF32 : raw_format_of_path(path);
}
