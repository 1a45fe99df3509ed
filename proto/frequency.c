#include "proto/frequency.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static double prefix_scale(char prefix) {
    switch (tolower((unsigned char)prefix)) {
    case 'k':
        return 1e3;
    case 'm':
        return 1e6;
    case 'g':
        return 1e9;
    default:
        return 1;
    }
}

bool frequency_parse(const char *text, double *freq_hz) {
    char *unit = NULL;
    double number = strtod(text, &unit);
    // strtod() also takes "nan", "inf" and hexadecimal.
    bool decimal = strspn(text, " +-.0123456789eE") >= (size_t)(unit - text);
    if (unit == text || !decimal) {
        return false;
    }
    unit += strspn(unit, " ");
    double scale = prefix_scale(*unit);
    if (scale > 1) {
        unit++;
    }
    // Whole microhertz, so that 7.02M and 7020k are the same double.
    double value_hz = round(number * scale * 1e6) / 1e6;
    if ((*unit != '\0' && strcasecmp(unit, "hz") != 0) || !isfinite(value_hz)) {
        return false;
    }
    *freq_hz = value_hz;
    return true;
}
