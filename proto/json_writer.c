#include "proto/json_writer.h"

#include <math.h>
#include <string.h>

#include "proto/json_text.h"

static const double MOST_STEPS = 1e15; // whole numbers up to this are exact in a double

enum {
    NUMBER_BYTES = 24
};

static void append(JsonWriter *writer, const char *bytes, size_t count) {
    if (writer->length + count <= writer->size) {
        memcpy(writer->text + writer->length, bytes, count);
    }
    writer->length += count;
}

static void append_key(JsonWriter *writer, const char *key) {
    append(writer, writer->length ? ",\"" : "{\"", 2);
    append(writer, key, strlen(key));
    append(writer, "\":", 2);
}

// What is rare is left to jansson. Takes over the reference.
static void append_value(JsonWriter *writer, json_t *value) {
    size_t used = writer->length < writer->size ? writer->length : writer->size;
    writer->length += json_dumpb(value, writer->text + used, writer->size - used,
                                 JSON_DUMP_FLAGS | JSON_ENCODE_ANY);
    json_decref(value);
}

static bool is_plain(char byte) {
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
}

void json_write_text(JsonWriter *writer, const char *key, const char *text) {
    append_key(writer, key);
    size_t plain = 0;
    while (is_plain(text[plain])) {
        plain++;
    }
    if (text[plain]) {
        append_value(writer, json_text(text));
        return;
    }
    append(writer, "\"", 1);
    append(writer, text, plain);
    append(writer, "\"", 1);
}

void json_write_optional_text(JsonWriter *writer, const char *key, const char *text) {
    if (text && text[0]) {
        json_write_text(writer, key, text);
    }
}

static void append_digits(JsonWriter *writer, uint64_t number, int decimals) {
    char digits[NUMBER_BYTES];
    char *first = digits + sizeof digits;
    for (int place = 0; number > 0 || place <= decimals; place++, number /= 10) {
        if (place == decimals && decimals > 0) {
            *--first = '.';
        }
        *--first = (char)('0' + number % 10);
    }
    append(writer, first, (size_t)(digits + sizeof digits - first));
}

void json_write_real(JsonWriter *writer, const char *key, double value, int decimals) {
    static const double STEPS_PER_UNIT[] = {1, 10, 100, 1000};
    append_key(writer, key);
    double steps = round(fabs(value) * STEPS_PER_UNIT[decimals]);
    if (!(steps < MOST_STEPS)) {
        append_value(writer, json_real(json_round(value, STEPS_PER_UNIT[decimals])));
        return;
    }
    uint64_t number = (uint64_t)steps;
    for (; decimals > 1 && number % 10 == 0; decimals--) {
        number /= 10;
    }
    append(writer, "-", value < 0 && number > 0);
    append_digits(writer, number, decimals);
}

void json_write_count(JsonWriter *writer, const char *key, uint64_t value) {
    append_key(writer, key);
    append_digits(writer, value, 0);
}

void json_write_true(JsonWriter *writer, const char *key) {
    append_key(writer, key);
    append(writer, "true", strlen("true"));
}

size_t json_write_end(JsonWriter *writer) {
    append(writer, "}", 1);
    return writer->length <= writer->size ? writer->length : 0;
}
