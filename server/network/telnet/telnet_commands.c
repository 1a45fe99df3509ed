#include "server/network/telnet/telnet_commands.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/event_parse.h"
#include "proto/telnet_input.h"

static const char ASK_LOGIN[] = "Please enter your callsign:\r\n";

static const char *const GOODBYES[] = {"BYE", "B", "QUIT", "Q", "EXIT", NULL};
static const char *const LISTS[] = {"SH/DX", "SHOW/DX", NULL};

// Loggers send these to steer CW Skimmer's display and radio, and expect only the prompt.
static const char *const IGNORED[] = {
    "",
    "SKIMMER/STATUS",
    "SKIMMER/START",
    "SKIMMER/STOP",
    "SKIMMER/QSY",
    "SKIMMER/LO_FREQ",
    "SKIMMER/AUDIOIF",
    NULL,
};

static bool is_one_of(const char *word, const char *const *words) {
    while (*words && strcmp(word, *words) != 0) {
        words++;
    }
    return *words != NULL;
}

// A line break or a telnet command in a setting must not reach the client.
static void put_setting(FILE *out, const char *before, const char *text, const char *if_empty) {
    (void)fputs(before, out);
    for (text = text[0] ? text : if_empty; *text; text++) {
        (void)fputc(iscntrl((unsigned char)*text) || *text == '\xFF' ? ' ' : *text, out);
    }
}

void telnet_greet(const Hub *hub, const TelnetSettings *settings, FILE *out) {
    // Programs that forward spots know a skimmer by these words, and by the version of its dialect.
    (void)fputs("Welcome to the CW Skimmer Telnet cluster port!\r\n", out);
    put_setting(out, "CW Skimmer 2.1 is operated by ", settings->operator_name, "Brass");
    put_setting(out, ", ", hub->settings.call, CLUSTER_NO_CALL);
    put_setting(out, " in ", settings->qth, "?");
    put_setting(out, " (", settings->grid, "?");
    (void)fprintf(out, ")\r\n%s", ASK_LOGIN);
}

static bool is_sent(const TelnetSettings *settings, const SpotRecord *spot) {
    return (!settings->cq_only || strcmp(spot->event.spot.kind, "de") != 0) &&
           hub_now_ms() - spot->stamp.utc_ms <= TELNET_MAX_AGE_MS;
}

static bool counts_as_real(const TelnetSettings *settings, bool simulated, bool relative) {
    return settings->test_spots || (!simulated && !relative);
}

bool telnet_spot_line(const TelnetSettings *settings, const SpotRecord *spot,
                      char line[TELNET_SPOT_BYTES]) {
    bool real = counts_as_real(settings, spot->stamp.simulated, spot->stamp.relative);
    (real ? cluster_spot_line : cluster_remark_line)(&spot->event, &spot->stamp, line);
    memcpy(line + strlen(line), "\r\n", sizeof "\r\n");
    return is_sent(settings, spot);
}

static int compare_calls(const void *a, const void *b) {
    return strcmp((*(const SpotRecord *const *)a)->event.spot.call,
                  (*(const SpotRecord *const *)b)->event.spot.call);
}

static bool is_listed(const SpotRecord *const *rows, size_t count, const SpotRecord *spot) {
    for (size_t i = 0; i < count; i++) {
        if ((int64_t)(rows[i]->event.freq_hz / 1e6) == (int64_t)(spot->event.freq_hz / 1e6) &&
            compare_calls(&rows[i], &spot) == 0) {
            return true;
        }
    }
    return false;
}

// The newest spot of each call on each band.
static void list_spots(const Hub *hub, const TelnetSettings *settings, uint64_t most, FILE *out) {
    const SpotRecord *rows[TELNET_MAX_LIST_ROWS];
    size_t count = 0;
    for (size_t age = 0; count < most && count < COUNT_OF(rows); age++) {
        const SpotRecord *spot = recent_spots_at(hub->recent, age);
        if (!spot) {
            break;
        }
        if (counts_as_real(settings, spot->stamp.simulated, spot->stamp.relative) &&
            is_sent(settings, spot) && !is_listed(rows, count, spot)) {
            rows[count++] = spot;
        }
    }
    qsort(rows, count, sizeof(const SpotRecord *), compare_calls);
    for (size_t i = 0; i < count; i++) {
        char line[CLUSTER_LINE_BYTES];
        cluster_list_line(&rows[i]->event, &rows[i]->stamp, line);
        (void)fprintf(out, "%s\r\n", line);
    }
}

static void list_ranges(const Hub *hub, const TelnetSettings *settings, FILE *out) {
    (void)fprintf(out, "SETT: vlNormal%s", settings->cq_only ? " CQ" : "");
    char separator = ' ';
    for (int i = 0; i < hub->directory.receiver_count; i++) {
        const ReceiverStatus *each = &hub->directory.receivers[i];
        if (each->health.state == FEED_RUNNING && !each->offline && each->rate_hz > 0 &&
            counts_as_real(settings, each->simulated, each->center_hz == 0)) {
            (void)fprintf(out, "%c%.1f-%.1f", separator, receiver_status_low_hz(each) / 1e3,
                          receiver_status_high_hz(each) / 1e3);
            separator = ',';
        }
    }
    (void)fputs("\r\n", out);
}

// Takes the count out of "SH/DX/20" or "SH/DX 20".
static uint64_t cut_count(char *word, const char *argument) {
    uint64_t count = 0;
    char *slash = strrchr(word, '/');
    if (slash && whole_number_parse(slash + 1, UINT32_MAX, &count)) {
        *slash = '\0';
        return count;
    }
    return whole_number_parse(argument, UINT32_MAX, &count) ? count : TELNET_MAX_LIST_ROWS;
}

static void run_command(const Hub *hub, const TelnetSettings *settings, char *word,
                        const char *argument, FILE *out) {
    uint64_t count = cut_count(word, argument);
    if (is_one_of(word, LISTS)) {
        list_spots(hub, settings, count, out);
    } else if (strcmp(word, "SKIMMER/SETT") == 0) {
        list_ranges(hub, settings, out);
    } else if (!is_one_of(word, IGNORED)) {
        (void)fputs("The commands are SH/DX, SKIMMER/SETT and BYE.\r\n", out);
    }
}

bool telnet_answer(const Hub *hub, const TelnetSettings *settings, char login[TELNET_LOGIN_BYTES],
                   const char *line, FILE *out) {
    char word[TELNET_LINE_BYTES] = "";
    char argument[TELNET_LINE_BYTES] = "";
    (void)sscanf(line, "%255s %255s", word, argument);
    if (is_one_of(word, GOODBYES)) {
        (void)fputs("CU AGN!\r\n", out);
        return false;
    }
    if (login[0]) {
        run_command(hub, settings, word, argument, out);
    } else if (strcmp(word, "GET") == 0 || strcmp(word, "POST") == 0) {
        // Any web page can make a browser send a request here.
        (void)fputs("This is a telnet port, not a web server.\r\n", out);
        return false;
    } else if (is_call_text(word) && !argument[0] && strlen(word) < TELNET_LOGIN_BYTES) {
        memcpy(login, word, strlen(word) + 1);
    } else {
        (void)fputs(ASK_LOGIN, out);
        return true;
    }
    char prompt[CLUSTER_LINE_BYTES];
    cluster_prompt_line(login, hub_now_ms(), prompt);
    (void)fprintf(out, "%s\r\n", prompt);
    return true;
}
