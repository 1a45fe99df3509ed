#include "server/report/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/report/units.h"

enum {
    LINE_COLUMNS = 80,
    UTF8_CONTINUATION_MASK = 0xC0,
    UTF8_CONTINUATION = 0x80,
};

static const char INDENT[] = "    ";

typedef struct {
    uint32_t channel;
    double first_s; // of its first text
    char *text;
    size_t text_bytes;
    double freq_hz; // a mean weighted by text, like the two below
    double wpm;
    double snr_db;
} Station;

struct Report {
    bool absolute;
    bool printed; // an earlier part
    size_t text_bytes;
    size_t station_count;
    size_t spot_count;
    Station stations[REPORT_MAX_STATIONS];
    Event spots[REPORT_MAX_SPOTS];
};

Report *report_create(bool absolute) {
    Report *report = allocate(1, sizeof *report);
    report->absolute = absolute;
    return report;
}

static void forget(Report *report) {
    for (size_t i = 0; i < report->station_count; i++) {
        free(report->stations[i].text);
    }
    report->text_bytes = report->station_count = report->spot_count = 0;
}

void report_destroy(Report *report) {
    forget(report);
    free(report);
}

bool report_is_full(const Report *report) {
    return report->station_count == REPORT_MAX_STATIONS || report->spot_count == REPORT_MAX_SPOTS ||
           report->text_bytes >= REPORT_MAX_TEXT_BYTES;
}

static Station *station_for(Report *report, const Event *event) {
    // From the end, where the open channels are.
    for (size_t i = report->station_count; i-- > 0;) {
        if (report->stations[i].channel == event->channel) {
            return &report->stations[i];
        }
    }
    Station *station = &report->stations[report->station_count++];
    *station = (Station){.channel = event->channel, .first_s = event->t};
    return station;
}

static void add_text(Report *report, const Event *event) {
    size_t length = strlen(event->text);
    if (length == 0) {
        return;
    }
    Station *station = station_for(report, event);
    station->text = reallocate(station->text, station->text_bytes + length + 1, 1);
    memcpy(station->text + station->text_bytes, event->text, length + 1);
    station->text_bytes += length;
    report->text_bytes += length;

    double share = (double)length / (double)station->text_bytes;
    station->freq_hz += share * (event->freq_hz - station->freq_hz);
    station->wpm += share * (event->wpm - station->wpm);
    station->snr_db += share * (event->snr_db - station->snr_db);
}

void report_add(Report *report, const Event *event) {
    if (report_is_full(report)) {
        return;
    }
    if (event->type == EVENT_TEXT) {
        add_text(report, event);
    } else if (event->type == EVENT_SPOT) {
        report->spots[report->spot_count++] = *event;
    }
}

static size_t count_letters(const char *text, size_t bytes) {
    size_t letters = 0;
    for (size_t i = 0; i < bytes; i++) {
        letters += (text[i] & UTF8_CONTINUATION_MASK) != UTF8_CONTINUATION;
    }
    return letters;
}

static void print_wrapped(const char *text, FILE *out) {
    size_t column = 0;
    for (text += strspn(text, " "); *text; text += strspn(text, " ")) {
        size_t bytes = strcspn(text, " ");
        size_t letters = count_letters(text, bytes);
        if (column > 0 && column + 1 + letters > LINE_COLUMNS) {
            (void)fputc('\n', out);
            column = 0;
        }
        const char *gap = column == 0 ? INDENT : " ";
        (void)fprintf(out, "%s%.*s", gap, (int)bytes, text);
        column += strlen(gap) + letters;
        text += bytes;
    }
    (void)fputs("\n\n", out);
}

static int by_frequency(const void *left, const void *right) {
    const Station *a = left;
    const Station *b = right;
    if (a->freq_hz != b->freq_hz) {
        return a->freq_hz < b->freq_hz ? -1 : 1;
    }
    return a->channel < b->channel ? -1 : 1;
}

static void print_stations(Report *report, FILE *out) {
    qsort(report->stations, report->station_count, sizeof(Station), by_frequency);
    for (size_t i = 0; i < report->station_count; i++) {
        const Station *station = &report->stations[i];
        (void)fprintf(out, "%s, %.0f WPM, %ld dB, from %s\n",
                      format_frequency(station->freq_hz, report->absolute).text, station->wpm,
                      lround(station->snr_db), format_time(station->first_s).text);
        print_wrapped(station->text, out);
    }
}

static void print_spots(const Report *report, FILE *out) {
    (void)fprintf(out, "%7s  %13s  %-12s  %-6s  %3s  %6s  %s\n", "Time", "Frequency", "Call",
                  "Kind", "WPM", "SNR", "Country");
    for (size_t i = 0; i < report->spot_count; i++) {
        const Event *event = &report->spots[i];
        const EventSpot *spot = &event->spot;
        (void)fprintf(out, "%7s  %13s  %-12s  %-6s  %3.0f  %3ld dB%s%s%s\n",
                      format_time(event->t).text,
                      format_frequency(event->freq_hz, report->absolute).text, spot->call,
                      spot->kind, event->wpm, lroundf(event->snr_db), spot->country[0] ? "  " : "",
                      spot->country, spot->watched ? "  (watched)" : "");
    }
}

void report_print(Report *report, FILE *out) {
    if (report->station_count == 0 && report->spot_count == 0) {
        (void)fputs(report->printed ? "" : "No Morse was found.\n", out);
        return;
    }
    (void)fputs(report->printed ? "\n" : "", out);
    print_stations(report, out);
    if (report->spot_count > 0) {
        print_spots(report, out);
    } else {
        (void)fputs("No callsign was spotted.\n", out);
    }
    report->printed = true;
    forget(report);
}
