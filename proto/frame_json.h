// Waterfall rows and one frequency's signal, as the members of a message.
#pragma once

#include <complex.h>
#include <jansson.h>

enum {
    FRAME_MAX_COLUMNS = 4096
};

// Adds `floor_db`, `step_db`, and `rows`: a byte for each level, in base64.
void frame_put_rows(json_t *message, const float *db, int rows, int columns);

// Adds `scale`, and `i` and `q` as whole numbers within 16 bits.
void frame_put_signal(json_t *message, const float complex *samples, int count);
