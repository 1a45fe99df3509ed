#include "server/robot/adif.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/memory.h"
#include "proto/band.h"
#include "proto/utc.h"

static const char HEADER[] = "Contacts of the Brass QSO robot\n"
                             "<ADIF_VER:5>3.1.4 <PROGRAMID:5>Brass <EOH>\n";

// An ADI file is ASCII. Angle brackets are legal within a length, but fool simple readers.
static const char *const SPELLINGS[][2] = {
    {"<", "["}, {">", "]"}, {"Ä", "AE"}, {"Ö", "OE"}, {"Ü", "UE"}, {"Å", "AA"},
    {"À", "A"}, {"É", "E"}, {"È", "E"},  {"Ñ", "N"},  {"Ç", "C"},
};

// Writes at most as many bytes as it takes.
static const char *spell_letter(const char *text, char **out) {
    for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++) {
        size_t length = strlen(SPELLINGS[i][0]);
        if (strncmp(text, SPELLINGS[i][0], length) == 0) {
            *out = stpcpy(*out, SPELLINGS[i][1]);
            return text + length;
        }
    }
    unsigned char byte = *text;
    if ((byte & 0xc0) != 0x80) {
        *(*out)++ = byte >= ' ' && byte <= '~' ? *text : '?';
    }
    return text + 1;
}

static char *put(char *end, const char *name, const char *text) {
    char plain[DETAIL_BYTES] = "";
    for (char *out = plain; text && *text;) {
        text = spell_letter(text, &out);
    }
    return plain[0] ? end + sprintf(end, "<%s:%zu>%s ", name, strlen(plain), plain) : end;
}

static char *put_time(char *end, const char *date_name, const char *time_name, int64_t utc_ms) {
    struct tm parts = utc_parts(utc_ms);
    char text[DETAIL_BYTES];
    (void)strftime(text, sizeof text, "%Y%m%d", &parts);
    end = put(end, date_name, text);
    (void)strftime(text, sizeof text, "%H%M%S", &parts);
    return put(end, time_name, text);
}

void adif_format(const LogEntry *entry, char record[ADIF_RECORD_BYTES]) {
    const Details *theirs = &entry->contact.theirs;
    const Details *ours = &entry->contact.ours;
    const char *band = band_name(entry->freq_hz);
    char megahertz[DETAIL_BYTES];
    (void)snprintf(megahertz, sizeof megahertz, "%.5f", band ? entry->freq_hz / 1e6 : 0);
    char *end = put(record, "CALL", theirs->of[DETAIL_CALL]);
    end = put_time(end, "QSO_DATE", "TIME_ON", entry->start_utc_ms);
    end = put_time(end, "QSO_DATE_OFF", "TIME_OFF", entry->end_utc_ms);
    end = put(end, "BAND", band);
    end = put(end, "FREQ", band ? megahertz : NULL);
    end = put(end, "MODE", "CW");
    end = put(end, "RST_SENT", ours->of[DETAIL_RST]);
    end = put(end, "RST_RCVD", theirs->of[DETAIL_RST]);
    end = put(end, "NAME", theirs->of[DETAIL_NAME]);
    end = put(end, "QTH", theirs->of[DETAIL_QTH]);
    end = put(end, "STATION_CALLSIGN", ours->of[DETAIL_CALL]);
    end = put(end, "MY_NAME", ours->of[DETAIL_NAME]);
    (void)stpcpy(end, "<EOR>");
}

static bool fail(const char *path, int error, Problem *problem) {
    return problem_set(problem, "cannot write the robot's log %s: %s; fix that, or set --robot-log",
                       path, strerror(error));
}

// It does not wait for a reader if the path is a pipe.
static int open_log(const char *path) {
    return open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NONBLOCK, DEFFILEMODE);
}

bool adif_check(const char *path, Problem *problem) {
    int file = open_log(path);
    return (file >= 0 && close(file) == 0) || fail(path, errno, problem);
}

bool adif_append(const char *path, const char *record, Problem *problem) {
    int file = open_log(path);
    if (file < 0) {
        return fail(path, errno, problem);
    }
    off_t size = lseek(file, 0, SEEK_END);
    bool written = dprintf(file, "%s%s\n", size == 0 ? HEADER : "", record) > 0 &&
                   (fsync(file) == 0 || errno == EINVAL);
    int error = errno;
    // Half a record would run into the next one.
    bool torn = !written && lseek(file, 0, SEEK_END) > size && ftruncate(file, size) != 0;
    (void)close(file);
    if (torn) {
        return problem_set(problem, "the robot's log %s ends in half a record (%s); remove that",
                           path, strerror(error));
    }
    return written || fail(path, error, problem);
}
