#include "proto/frame_json.h"

#include <float.h>
#include <math.h>
#include <stdint.h>

static const float STEP_DB = 0.5f;

static json_t *base64(const uint8_t *bytes, int count) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char text[FRAME_MAX_COLUMNS / 3 * 4 + 4];
    size_t length = 0;
    for (int start = 0; start < count; start += 3) {
        uint32_t group = 0;
        for (int i = start; i < start + 3; i++) {
            group = group << 8 | (i < count ? bytes[i] : 0);
        }
        for (int i = 0; i < 4; i++) {
            text[length++] = start + i <= count ? digits[group >> (18 - 6 * i) & 0x3F] : '=';
        }
    }
    return json_stringn_nocheck(text, length);
}

void frame_put_rows(json_t *message, const float *db, int rows, int columns) {
    float highest_db = -FLT_MAX;
    for (int i = 0; i < rows * columns; i++) {
        highest_db = db[i] > highest_db ? db[i] : highest_db;
    }
    float floor_db = ceilf(highest_db) - UINT8_MAX * STEP_DB;
    json_t *encoded = json_array();
    for (int row = 0; row < rows; row++) {
        uint8_t levels[FRAME_MAX_COLUMNS];
        for (int column = 0; column < columns; column++) {
            float steps = (db[row * columns + column] - floor_db) / STEP_DB + 0.5f;
            levels[column] = steps >= UINT8_MAX ? UINT8_MAX : steps > 0 ? (uint8_t)steps : 0;
        }
        (void)json_array_append_new(encoded, base64(levels, columns));
    }
    (void)json_object_set_new(message, "floor_db", json_real(floor_db));
    (void)json_object_set_new(message, "step_db", json_real(STEP_DB));
    (void)json_object_set_new(message, "rows", encoded);
}

void frame_put_signal(json_t *message, const float complex *samples, int count) {
    double peak = FLT_MIN;
    for (int k = 0; k < count; k++) {
        peak = fmax(peak, cabsf(samples[k]));
    }
    double scale = peak / INT16_MAX;
    json_t *i = json_array();
    json_t *q = json_array();
    for (int k = 0; k < count; k++) {
        (void)json_array_append_new(i, json_integer(lround(crealf(samples[k]) / scale)));
        (void)json_array_append_new(q, json_integer(lround(cimagf(samples[k]) / scale)));
    }
    (void)json_object_set_new(message, "scale", json_real(scale));
    (void)json_object_set_new(message, "i", i);
    (void)json_object_set_new(message, "q", q);
}
