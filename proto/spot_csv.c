#include "proto/spot_csv.h"

#include <string.h>

#include "common/memory.h"
#include "proto/json_text.h"

// Add columns only at the end: scripts count them.
static const char *const COLUMNS[] = {
    "id",       "utc",  "call",       "freq_hz",  "band",      "kind",
    "snr_db",   "wpm",  "confidence", "country",  "continent", "cq_zone",
    "itu_zone", "node", "receiver",   "heard_by", "simulated", "relative",
};

static void write_escaped(FILE *out, const char *text) {
    // A spreadsheet would run such a cell as a formula.
    if (text[0] && strchr("=+-@\t\r", text[0])) {
        (void)fputc('\'', out);
    }
    for (; *text; text++) {
        if (*text == '"') {
            (void)fputc('"', out);
        }
        (void)fputc(*text, out);
    }
}

static void write_cell(FILE *out, const json_t *value) {
    if (json_is_string(value)) {
        const char *quote = strpbrk(json_string_value(value), ",;\"\r\n") ? "\"" : "";
        (void)fputs(quote, out);
        write_escaped(out, json_string_value(value));
        (void)fputs(quote, out);
    } else if (json_is_array(value)) {
        // Node names need no quotes.
        for (size_t i = 0; i < json_array_size(value); i++) {
            (void)fputs(i > 0 ? " " : "", out);
            write_escaped(out, json_get_text(json_array_get(value, i), "node"));
        }
    } else if (value) {
        (void)json_dumpf(value, out, JSON_DUMP_FLAGS | JSON_ENCODE_ANY);
    }
}

void spot_csv_header(FILE *out) {
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++) {
        (void)fprintf(out, "%s%s", COLUMNS[i], i + 1 < COUNT_OF(COLUMNS) ? "," : "\r\n");
    }
}

void spot_csv_row(FILE *out, const json_t *spot) {
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++) {
        write_cell(out, json_object_get(spot, COLUMNS[i]));
        (void)fputs(i + 1 < COUNT_OF(COLUMNS) ? "," : "\r\n", out);
    }
}
