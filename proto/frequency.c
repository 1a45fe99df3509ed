#include "proto/frequency.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "proto/band.h"

#define DIGITS "0123456789"

enum {
    MAX_TEXT_BYTES = 64,
    GROUP_DIGITS = 3,
};

static const double LOWEST_RADIO_HZ = 9e3;
static const double HIGHEST_SHORT_WAVE_HZ = 30e6;

// A wide receiver may be centred this far outside the band that it covers.
static const double BAND_MARGIN = 0.005;

typedef struct {
    char number[MAX_TEXT_BYTES]; // as typed, without sign or exponent
    double scale;                // of the sign and the exponent
    double unit_hz;              // 0 if there is no unit
} Typed;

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

static void trim_end(char *text) {
    for (size_t end = strlen(text); end > 0 && isblank((unsigned char)text[end - 1]); end--) {
        text[end - 1] = '\0';
    }
}

static bool split(const char *text, Typed *typed) {
    text += strspn(text, " \t");
    typed->scale = *text == '-' ? -1 : 1;
    text += *text == '-' || *text == '+';
    size_t length = strspn(text, DIGITS ".,' ");
    if (length >= MAX_TEXT_BYTES) {
        return false;
    }
    (void)snprintf(typed->number, MAX_TEXT_BYTES, "%.*s", (int)length, text);
    trim_end(typed->number);
    text += length;
    if (tolower((unsigned char)*text) == 'e' && strspn(text + 1, DIGITS "+-") > 0) {
        char *end = NULL;
        typed->scale *= pow(10, (double)strtol(text + 1, &end, 10));
        text = end;
    }
    text += strspn(text, " \t");
    const char *unit = text;
    double prefix = prefix_scale(*text);
    text += prefix > 1;
    text += strncasecmp(text, "hz", 2) == 0 ? 2 : 0;
    typed->unit_hz = text == unit ? 0 : prefix;
    return text[strspn(text, " \t")] == '\0' && strpbrk(typed->number, DIGITS);
}

// Such as 14,025,000: one kind of separator, before every three digits.
static bool is_grouped(const char *whole, size_t length) {
    size_t first = strspn(whole, DIGITS);
    if (first == 0 || first > GROUP_DIGITS || whole[0] == '0' || first >= length) {
        return false;
    }
    for (size_t at = first; at < length; at += 1 + GROUP_DIGITS) {
        if (whole[at] != whole[first] || strspn(whole + at + 1, DIGITS) != GROUP_DIGITS) {
            return false;
        }
    }
    return true;
}

static bool comma_may_group(const char *number) {
    const char *comma = strchr(number, ',');
    return comma && is_grouped(number, strlen(number)) && !strchr(comma + 1, ',');
}

// Where the decimal mark is, or the number's length. Hertz are whole, so 48,000 is thousands.
static size_t find_decimal_mark(const Typed *typed) {
    const char *number = typed->number;
    size_t length = strlen(number);
    size_t after = length;
    while (after > 0 && isdigit((unsigned char)number[after - 1])) {
        after--;
    }
    bool found = after > 0 && strchr(".,", number[after - 1]) &&
                 strchr(number, number[after - 1]) == number + after - 1;
    return found && !(typed->unit_hz <= 1 && comma_may_group(number)) ? after - 1 : length;
}

static bool evaluate(const Typed *typed, double *freq_hz) {
    const char *number = typed->number;
    size_t mark = find_decimal_mark(typed);
    if (strspn(number, DIGITS) < mark && !is_grouped(number, mark)) {
        return false;
    }
    char plain[MAX_TEXT_BYTES] = "";
    for (size_t from = 0, to = 0; number[from]; from++) {
        if (from == mark || isdigit((unsigned char)number[from])) {
            plain[to++] = from == mark ? '.' : number[from];
        }
    }
    // Whole microhertz, so that 7.02M and 7020k are the same double.
    *freq_hz = round(strtod(plain, NULL) * typed->scale * fmax(typed->unit_hz, 1) * 1e6) / 1e6;
    return isfinite(*freq_hz);
}

static bool read_typed(const char *text, Typed *typed, double *freq_hz, Problem *problem) {
    double value_hz = 0;
    if (!split(text, typed) || !evaluate(typed, &value_hz)) {
        return problem_set(problem, "takes a value such as 48000, 7020k or 7.02M, not '%s'", text);
    }
    // Nobody means gigahertz by 14,025 MHz, but both readings of 14,025 kHz are in use.
    if (typed->unit_hz == 1e3 && comma_may_group(typed->number)) {
        return problem_set(problem, "is ambiguous as '%s'; write %.10gk or %.10gk", text, value_hz,
                           value_hz / 1e3);
    }
    *freq_hz = value_hz;
    return true;
}

bool frequency_read(const char *text, double *freq_hz, Problem *problem) {
    Typed typed;
    return read_typed(text, &typed, freq_hz, problem);
}

bool frequency_parse(const char *text, double *freq_hz) {
    Problem ignored;
    return frequency_read(text, freq_hz, &ignored);
}

static bool near_band(double freq_hz) {
    return band_name(freq_hz) || band_name(freq_hz * (1 + BAND_MARGIN)) ||
           band_name(freq_hz * (1 - BAND_MARGIN));
}

// The frequency that was more likely meant, or 0 if this one is believable.
static double likelier_hz(double freq_hz) {
    if (freq_hz <= 0 || near_band(freq_hz)) {
        return 0;
    }
    if (freq_hz < LOWEST_RADIO_HZ) {
        return freq_hz * (freq_hz < 1e3 && !near_band(freq_hz * 1e3) ? 1e6 : 1e3);
    }
    if (near_band(freq_hz * 1e3)) {
        // 1.29 MHz is a broadcast frequency, though 1290 MHz is in a band.
        return freq_hz < 500e3 ? freq_hz * 1e3 : 0;
    }
    double lower_hz = freq_hz / 1e3;
    return lower_hz > 1e6 && lower_hz < HIGHEST_SHORT_WAVE_HZ && band_name(lower_hz) ? lower_hz : 0;
}

bool frequency_read_tuning(const char *text, double *freq_hz, Problem *problem) {
    Typed typed = {0};
    double value_hz = 0;
    if (!read_typed(text, &typed, &value_hz, problem)) {
        return false;
    }
    double meant_hz = typed.unit_hz == 1 ? 0 : likelier_hz(value_hz);
    if (meant_hz > 0) {
        return problem_set(problem,
                           "is implausible as '%s', which is %.12g Hz; write %.12gk, or %.12gHz if "
                           "you mean it",
                           text, value_hz, meant_hz / 1e3, value_hz);
    }
    *freq_hz = value_hz;
    return true;
}
