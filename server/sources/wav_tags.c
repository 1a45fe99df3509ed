#include "server/sources/wav_tags.h"

#include <expat.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "proto/frequency.h"
#include "server/sources/sample_type.h"
#include "server/sources/time_stamp.h"

enum {
    AUXI_CENTER_OFFSET = 32,
    AUXI_NEXT_NAME_OFFSET = 68,
    AUXI_NEXT_NAME_BYTES = 96,
    RCVR_START_OFFSET = 8,
    TAG_HEADER_BYTES = 8,
    TAG_TEXT_BYTES = 64,
};

static const char AUXI[] = "the auxi chunk";
static const char RCVR[] = "the rcvr chunk";
static const char INFO[] = "CW Skimmer's tags";

static void offer_written_start(Facts *facts, const char *text, const char *origin) {
    TimeStamp stamp;
    if (time_stamp_find(text, &stamp)) {
        facts_offer_start(facts, time_stamp_seconds(&stamp, true), origin);
    }
}

// The recorder's folders mean nothing here, and a file must not lead out of its own.
static void note_next_name(Facts *facts, const uint8_t *field) {
    char path[AUXI_NEXT_NAME_BYTES + 1] = "";
    memcpy(path, field, AUXI_NEXT_NAME_BYTES);
    const char *name = path;
    for (const char *at = path; *at; at++) {
        name = *at == '/' || *at == '\\' ? at + 1 : name;
    }
    const char *dot = strrchr(name, '.');
    if (dot && strcasecmp(dot, ".wav") == 0) {
        (void)snprintf(facts->next_name, sizeof facts->next_name, "%s", name);
    }
}

static void read_binary_auxi(const uint8_t *payload, size_t size, Facts *facts) {
    if (size < AUXI_CENTER_OFFSET + sizeof(uint32_t)) {
        return;
    }
    facts_offer_center(facts, (double)little_endian(payload + AUXI_CENTER_OFFSET, 4), AUXI);
    enum {
        YEAR,
        MONTH,
        WEEKDAY,
        DAY,
        HOUR,
        MINUTE,
        SECOND,
        MILLISECOND,
        FIELD_COUNT
    };
    int fields[FIELD_COUNT];
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        fields[i] = (int)little_endian(payload + 2 * i, 2);
    }
    const TimeStamp stamp = {.parts = {.tm_year = fields[YEAR] - 1900,
                                       .tm_mon = fields[MONTH] - 1,
                                       .tm_mday = fields[DAY],
                                       .tm_hour = fields[HOUR],
                                       .tm_min = fields[MINUTE],
                                       .tm_sec = fields[SECOND]},
                             .fraction_s = fields[MILLISECOND] / 1e3};
    facts_offer_start(facts, time_stamp_seconds(&stamp, true), AUXI);
    if (size >= AUXI_NEXT_NAME_OFFSET + AUXI_NEXT_NAME_BYTES) {
        note_next_name(facts, payload + AUXI_NEXT_NAME_OFFSET);
    }
}

static const char *attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2) {
        if (strcasecmp(attributes[0], name) == 0) {
            return attributes[1];
        }
    }
    return "";
}

static void take_element(void *facts, const char *name, const char **attributes) {
    if (strcasecmp(name, "Definition") != 0) {
        return;
    }
    double center_hz = 0;
    if (frequency_parse(attribute(attributes, "RadioCenterFreq"), &center_hz)) {
        facts_offer_center(facts, center_hz, AUXI);
    }
    facts_offer_start(facts, strtod(attribute(attributes, "UTCSeconds"), NULL), AUXI);
    offer_written_start(facts, attribute(attributes, "CurrentTimeUTC"), AUXI);
}

// The encoding that it is in, whichever it declares; NULL if it is not XML.
static const char *xml_encoding(const uint8_t *payload, size_t size) {
    if (size < 4) {
        return NULL;
    }
    if (memcmp(payload, "<\0", 2) == 0 || memcmp(payload, "\xFF\xFE<\0", 4) == 0) {
        return "UTF-16LE";
    }
    bool narrow = payload[0] == '<' || memcmp(payload, "\xEF\xBB\xBF<", 4) == 0;
    return narrow ? "UTF-8" : NULL;
}

static void read_auxi(const uint8_t *payload, size_t size, Facts *facts) {
    const char *encoding = xml_encoding(payload, size);
    XML_Parser parser = encoding ? XML_ParserCreate(encoding) : NULL;
    if (!parser) {
        read_binary_auxi(payload, size, facts);
        return;
    }
    XML_SetUserData(parser, facts);
    XML_SetStartElementHandler(parser, take_element);
    // The padding after the document is an error, but the element has been seen by then.
    (void)XML_Parse(parser, (const char *)payload, (int)size, XML_TRUE);
    XML_ParserFree(parser);
}

static void read_rcvr(const uint8_t *payload, size_t size, Facts *facts) {
    if (size >= RCVR_START_OFFSET + sizeof(uint32_t)) {
        facts_offer_center(facts, (double)little_endian(payload, 4), RCVR);
        facts_offer_start(facts, (double)little_endian(payload + RCVR_START_OFFSET, 4), RCVR);
    }
}

// The tag has no fixed unit, but only one of them gives a frequency where Morse is sent.
static double qrg_hz(const char *text) {
    double value = 0;
    if (!frequency_parse(text, &value) || strpbrk(text, "kKmMhH")) {
        return value;
    }
    return value * (value < 1e3 ? 1e6 : value < 1e5 ? 1e3 : 1);
}

static void read_info(const uint8_t *payload, size_t size, Facts *facts) {
    for (size_t at = strlen("INFO"); at + TAG_HEADER_BYTES <= size;) {
        const uint8_t *id = payload + at;
        size_t length = (size_t)little_endian(id + 4, 4);
        at += TAG_HEADER_BYTES;
        if (length > size - at) {
            return;
        }
        char text[TAG_TEXT_BYTES] = "";
        memcpy(text, payload + at, length < sizeof text ? length : sizeof text - 1);
        if (memmem(id, 4, "QRG", 3)) {
            facts_offer_center(facts, qrg_hz(text), INFO);
        } else if (memmem(id, 4, "QTR", 3)) {
            offer_written_start(facts, text, INFO);
        } else if (memcmp(id, "CHAN", 4) == 0 && strchr(text, '/')) {
            facts->q_first = strncasecmp(text, "Q/I", 3) == 0;
        }
        at += length;
        // Not every writer pads to an even length.
        at += length % 2 && at < size && payload[at] == 0;
    }
}

bool wav_tags_wanted(const uint8_t id[4]) {
    return memcmp(id, "auxi", 4) == 0 || memcmp(id, "rcvr", 4) == 0 || memcmp(id, "LIST", 4) == 0;
}

void wav_tags_read(const uint8_t id[4], const uint8_t *payload, size_t size, Facts *facts) {
    if (memcmp(id, "auxi", 4) == 0) {
        read_auxi(payload, size, facts);
    } else if (memcmp(id, "rcvr", 4) == 0) {
        read_rcvr(payload, size, facts);
    } else if (size >= 4 && memcmp(payload, "INFO", 4) == 0) {
        read_info(payload, size, facts);
    }
}
