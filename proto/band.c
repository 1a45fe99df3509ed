#include "proto/band.h"

#include <string.h>
#include <strings.h>

#include "common/memory.h"

static const struct {
    const char *name;
    double low_khz;
    double high_khz;
} BANDS[] = {
    {"2200m", 135.7, 137.8},   {"630m", 472, 479},       {"160m", 1800, 2000},
    {"80m", 3500, 4000},       {"60m", 5250, 5450},      {"40m", 7000, 7300},
    {"30m", 10100, 10150},     {"20m", 14000, 14350},    {"17m", 18068, 18168},
    {"15m", 21000, 21450},     {"12m", 24890, 24990},    {"10m", 28000, 29700},
    {"6m", 50000, 54000},      {"4m", 69900, 70500},     {"2m", 144000, 148000},
    {"1.25m", 222000, 225000}, {"70cm", 420000, 450000}, {"23cm", 1240000, 1300000},
};

const char *band_name(double freq_hz) {
    for (size_t i = 0; i < COUNT_OF(BANDS); i++) {
        if (freq_hz >= BANDS[i].low_khz * 1e3 && freq_hz <= BANDS[i].high_khz * 1e3) {
            return BANDS[i].name;
        }
    }
    return NULL;
}

const char *band_named(const char *text) {
    size_t length = strlen(text);
    for (size_t i = 0; i < COUNT_OF(BANDS); i++) {
        const char *name = BANDS[i].name;
        if (strncasecmp(name, text, length) == 0 &&
            (name[length] == '\0' || strcmp(name + length, "m") == 0)) {
            return name;
        }
    }
    return NULL;
}
