// One station in a narrow stream, through a decoder.
#pragma once

#include "decoder/decoder.h"
#include "tests/unit/support/tones.h"

enum {
    COPY_LETTERS = 64
};

typedef struct {
    const char *code; // as for is_key_down()
    double start_s;
    double wpm;
    double freq_hz;
    double snr_db;    // in 500 Hz
    bool phase_jumps; // from each mark to the next
} NarrowStation;

typedef struct {
    Letter letters[COPY_LETTERS];
    int count;
} NarrowCopy;

static inline float complex station_sample(const NarrowStation *station, double t) {
    double dits = (t - station->start_s) * station->wpm / 1.2;
    if (!is_key_down(station->code, dits)) {
        return 0;
    }
    int whole = (int)dits;
    while (station->phase_jumps && is_key_down(station->code, whole - 0.5)) {
        whole--;
    }
    float complex jump = station->phase_jumps ? tone_sample(0.37 * whole, whole) : 1;
    return (float)sqrt(2 * pow(10, station->snr_db / 10)) * tone_sample(station->freq_hz, t) * jump;
}

static inline NarrowCopy decode_stations(const Alphabet *alphabet, const NarrowStation *stations,
                                         int count, double seconds) {
    const Tuning tuning = {1000, {900, 1100}, {900, 1100}};
    Reader *reader = reader_create(alphabet);
    Decoder *decoder = decoder_create(NARROW_NOMINAL_HZ, 0);
    decoder_set_floor(decoder, 1);
    uint64_t random = 7;
    for (int at = 0; at < seconds * NARROW_NOMINAL_HZ; at += NARROW_BLOCK) {
        NarrowBlock block = {.noise = 1};
        for (int i = 0; i < NARROW_BLOCK; i++) {
            float complex sample = noise_sample(&random);
            for (int station = 0; station < count; station++) {
                double t = (at + i - NARROW_BLOCK / 2.0) / NARROW_NOMINAL_HZ;
                sample += station_sample(&stations[station], t);
            }
            block.re[i] = crealf(sample);
            block.im[i] = cimagf(sample);
            block.kept[i] = 1;
        }
        decoder_add(decoder, reader, &block, &tuning);
        decoder_read(decoder, reader);
    }
    decoder_finish(decoder, reader);
    NarrowCopy copy = {0};
    const Letter *letters = decoder_letters(decoder, &copy.count);
    copy.count = min_int(copy.count, COPY_LETTERS);
    memcpy(copy.letters, letters, copy.count * sizeof *letters);
    decoder_destroy(decoder);
    reader_destroy(reader);
    return copy;
}
