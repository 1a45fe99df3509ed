#include "proto/cluster_line.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "proto/utc.h"

enum {
    SPOTTER_LETTERS = 7, // with "-#:" that is all the room there is before the frequency
    SPOTTER_BYTES = SPOTTER_LETTERS + 1,
    READINGS_BYTES = 48,
};

// A call that is too long is cut down to its longest part: EA8/DL1ABC signs as DL1ABC.
static void shorten_spotter(const char *call, char spotter[SPOTTER_BYTES]) {
    call = call[0] ? call : CLUSTER_NO_CALL;
    size_t length = strlen(call);
    if (length > SPOTTER_LETTERS) {
        length = 0;
        for (const char *part = call; *part; part += strspn(part, "/-")) {
            size_t letters = strcspn(part, "/-");
            if (letters > length) {
                call = part;
                length = letters;
            }
            part += letters;
        }
    }
    (void)snprintf(spotter, SPOTTER_BYTES, "%.*s", (int)length, call);
}

static int two_columns(float value) {
    return (int)lroundf(fminf(fmaxf(value, -9), 99));
}

static void format_readings(const Event *spot, char readings[READINGS_BYTES]) {
    const char *kind = spot->spot.kind;
    const char *tag = strcmp(kind, "cq") == 0 ? "CQ" : strcmp(kind, "de") == 0 ? "DE" : "";
    (void)snprintf(readings, READINGS_BYTES, "%2d dB  %2d WPM  %-2s", two_columns(spot->snr_db),
                   two_columns(spot->wpm), tag);
}

void cluster_spot_line(const Event *spot, const EventStamp *stamp, char line[CLUSTER_LINE_BYTES]) {
    char spotter[SPOTTER_BYTES];
    char readings[READINGS_BYTES];
    shorten_spotter(stamp->spotter, spotter);
    format_readings(spot, readings);
    struct tm utc = utc_parts(stamp->utc_ms);
    int freq_columns = 15 - (int)strlen(spotter);
    (void)snprintf(line, CLUSTER_LINE_BYTES, "DX de %s-#:%*.1f  %-14s %-28s %02d%02dZ", spotter,
                   freq_columns, spot->freq_hz / 1e3, spot->spot.call, readings, utc.tm_hour,
                   utc.tm_min);
}

void cluster_list_line(const Event *spot, const EventStamp *stamp, char line[CLUSTER_LINE_BYTES]) {
    char spotter[SPOTTER_BYTES];
    char readings[READINGS_BYTES];
    char time[24] = "";
    shorten_spotter(stamp->spotter, spotter);
    format_readings(spot, readings);
    struct tm utc = utc_parts(stamp->utc_ms);
    (void)strftime(time, sizeof time, "%d-%b-%Y %H%MZ", &utc);
    (void)snprintf(line, CLUSTER_LINE_BYTES, "%8.1f  %-11s %s   %-27s <%s-#>", spot->freq_hz / 1e3,
                   spot->spot.call, time, readings, spotter);
}

void cluster_remark_line(const Event *spot, const EventStamp *stamp,
                         char line[CLUSTER_LINE_BYTES]) {
    (void)snprintf(line, CLUSTER_LINE_BYTES, "Not a spot (%s): %s at %.0f Hz, %ld dB, %.0f WPM",
                   stamp->simulated ? "simulated band" : "no centre frequency is set",
                   spot->spot.call, spot->freq_hz, lroundf(spot->snr_db), spot->wpm);
}

void cluster_prompt_line(const char *login, int64_t utc_ms, char line[CLUSTER_LINE_BYTES]) {
    char time[24] = "";
    struct tm utc = utc_parts(utc_ms);
    (void)strftime(time, sizeof time, "%F %H:%MZ", &utc);
    (void)snprintf(line, CLUSTER_LINE_BYTES, "%s de SKIMMER %s CwSkimmer >", login, time);
}
