#include "decoder/spotter/countries.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/memory.h"
#include "decoder/spotter/call_form.h"
#include "decoder/spotter/call_table.h"

enum {
    MAX_COUNTRIES = 1024,
    MAX_NAME_BYTES = 63,
    MAX_CQ_ZONE = 40,
    MAX_ITU_ZONE = 90,
};

enum {
    FIELD_NAME,
    FIELD_CQ_ZONE,
    FIELD_ITU_ZONE,
    FIELD_CONTINENT,
    FIELD_MAIN_PREFIX = 7,
    FIELD_COUNT,
};

static const char *const CONTINENTS[] = {"AF", "AN", "AS", "EU", "NA", "OC", "SA"};
static const char BLANKS[] = " \t\r\n";

// Packed into a table's value, which a valid zone keeps from being 0.
typedef union {
    struct {
        unsigned country : 12, continent : 4, cq_zone : 8, itu_zone : 8;
    };
    uint32_t packed;
} Entry;

struct Countries {
    char names[MAX_COUNTRIES][MAX_NAME_BYTES + 1];
    size_t count;
    CallTable prefixes;
    CallTable whole_calls;
};

static unsigned zone_at(const char *text, long max_zone) {
    long zone = strtol(text, NULL, 10);
    return zone >= 1 && zone <= max_zone ? (unsigned)zone : 0;
}

static bool set_continent(Entry *entry, const char *text) {
    for (unsigned i = 0; i < COUNT_OF(CONTINENTS); i++) {
        if (strncasecmp(text, CONTINENTS[i], 2) == 0) {
            entry->continent = i;
            return true;
        }
    }
    return false;
}

// The readers move `*text` past what they read, and return what is wrong with it, or NULL.
static const char *read_heading(Countries *countries, const char **text, Entry *entry) {
    const char *fields[FIELD_COUNT];
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        fields[i] = *text + strspn(*text, " \t");
        *text = fields[i] + strcspn(fields[i], ":\n");
        if (**text != ':') {
            return "a country needs eight fields, each ended by a colon";
        }
        ++*text;
    }
    size_t name_bytes = strcspn(fields[FIELD_NAME], ":");
    if (countries->count == MAX_COUNTRIES || name_bytes == 0 || name_bytes > MAX_NAME_BYTES) {
        return "there are too many countries, or the name is empty or too long";
    }
    for (size_t i = 0; i < name_bytes; i++) {
        unsigned char byte = (unsigned char)fields[FIELD_NAME][i];
        countries->names[countries->count][i] = (char)(byte >= ' ' && byte != '\x7F' ? byte : '?');
    }
    entry->country = (unsigned)countries->count++;
    entry->cq_zone = zone_at(fields[FIELD_CQ_ZONE], MAX_CQ_ZONE);
    entry->itu_zone = zone_at(fields[FIELD_ITU_ZONE], MAX_ITU_ZONE);
    if (!entry->cq_zone || !entry->itu_zone || !set_continent(entry, fields[FIELD_CONTINENT])) {
        return "the country's zones or continent are not valid";
    }
    return NULL;
}

static const char *read_overrides(const char **text, Entry *entry) {
    static const char OPENERS[] = "([{<~";
    static const char CLOSERS[] = ")]}>~";
    for (const char *opener; **text && (opener = strchr(OPENERS, **text));) {
        const char *value = *text + 1;
        const char *end = value + strcspn(value, ")]}>~,;\n");
        if (*opener == '(') {
            entry->cq_zone = zone_at(value, MAX_CQ_ZONE);
        } else if (*opener == '[') {
            entry->itu_zone = zone_at(value, MAX_ITU_ZONE);
        }
        if (*end != CLOSERS[opener - OPENERS] || !entry->cq_zone || !entry->itu_zone ||
            (*opener == '{' && !set_continent(entry, value))) {
            return "the zone or continent after a prefix is not valid";
        }
        *text = end + 1;
    }
    return NULL;
}

static const char *read_alias(Countries *countries, const char **text, Entry entry) {
    bool whole = **text == '=';
    const char *name = *text + whole;
    size_t length = strcspn(name, "([{<~,; \t\r\n");
    *text = name + length;
    const char *fault = read_overrides(text, &entry);
    CallText key;
    if (call_text_set(&key, name, length)) {
        call_table_put(whole ? &countries->whole_calls : &countries->prefixes, &key, entry.packed);
    } else if (!whole) { // a whole call that cannot be spotted does no harm
        return "a prefix must be letters and figures";
    }
    return fault;
}

static const char *read_country(Countries *countries, const char **text) {
    Entry entry = {.packed = 0};
    const char *fault = read_heading(countries, text, &entry);
    while (!fault) {
        *text += strspn(*text, " \t\r\n,");
        if (**text == ';') {
            ++*text;
            break;
        }
        fault = **text ? read_alias(countries, text, entry) : "the last country has no semicolon";
    }
    return fault;
}

Countries *countries_parse(const char *text, Problem *problem) {
    Countries *countries = allocate(1, sizeof(Countries));
    const char *at = skip_byte_order_mark(text);
    const char *fault = NULL;
    while (!fault && *(at += strspn(at, BLANKS))) {
        fault = read_country(countries, &at);
    }
    if (!fault && countries->count > 0) {
        return countries;
    }
    size_t line = 1;
    for (; text < at; text++) {
        line += *text == '\n';
    }
    problem_set(problem, "line %zu: %s; give a country file in the cty.dat format", line,
                fault ? fault : "there are no countries");
    countries_destroy(countries);
    return NULL;
}

void countries_destroy(Countries *countries) {
    if (countries) {
        call_table_clear(&countries->prefixes);
        call_table_clear(&countries->whole_calls);
        free(countries);
    }
}

size_t countries_count(const Countries *countries) {
    return countries ? countries->count : 0;
}

static uint32_t longest_prefix(const Countries *countries, const char *text, size_t length) {
    uint32_t found = 0;
    for (; length > 0 && !found; length--) {
        found = call_table_get(&countries->prefixes, text, length);
    }
    return found;
}

static uint32_t find_by_form(const Countries *countries, const CallForm *form) {
    if (call_part_is(form->addition, "MM") || call_part_is(form->addition, "AM")) {
        return 0;
    }
    if (form->location.length > 0) {
        return longest_prefix(countries, form->location.text, form->location.length);
    }
    char home[CALL_MAX_LENGTH + 1] = {0};
    size_t stem = form->home.length - form->suffix_length;
    memcpy(home, form->home.text, form->home.length);
    if (form->area && form->figure_count > 0) {
        home[stem - 1] = form->area;
        return longest_prefix(countries, home, stem);
    }
    uint32_t found = call_table_get(&countries->whole_calls, home, form->home.length);
    // KG4 is Guantanamo Bay only with two letters after it: the file cannot say so.
    bool mainland = strncmp(home, "KG4", 3) == 0 && form->suffix_length != 2;
    return found ? found : longest_prefix(countries, home, mainland ? 2 : form->home.length);
}

bool countries_find(const Countries *countries, const char *call, Place *place) {
    if (!countries) {
        return false;
    }
    CallForm form;
    Entry entry = {.packed = call_table_get(&countries->whole_calls, call, strlen(call))};
    if (!entry.packed) {
        entry.packed = call_form_parse(call, &form) ? find_by_form(countries, &form)
                                                    : longest_prefix(countries, call, strlen(call));
    }
    if (!entry.packed) {
        return false;
    }
    *place = (Place){.country = countries->names[entry.country],
                     .continent = CONTINENTS[entry.continent],
                     .cq_zone = entry.cq_zone,
                     .itu_zone = entry.itu_zone};
    return true;
}

bool countries_know_prefix(const Countries *countries, const char *text, size_t length) {
    for (size_t tried = 1; countries && tried <= length; tried++) {
        if (call_table_get(&countries->prefixes, text, tried)) {
            return true;
        }
    }
    return false;
}
