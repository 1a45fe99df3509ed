// One channel's narrow stream in, letters out, at any speed from 5 to 70 WPM.
#pragma once

#include "decoder/reader.h"

typedef struct Decoder Decoder;

// The first block will be number `first_block`; block 0 starts half a block before the input does.
Decoder *decoder_create(double rate_hz, int64_t first_block);
void decoder_destroy(Decoder *decoder);

// For a signal that is known to be Morse: even a lone letter is given.
void decoder_open_squelch(Decoder *decoder);

// The noise per sample that SNRs are given against. Set it before the first block.
void decoder_set_floor(Decoder *decoder, float floor);

// Says that this many blocks will soon be added and read.
void decoder_prefetch(const Decoder *decoder, int blocks);

void decoder_add(Decoder *decoder, Reader *reader, const NarrowBlock *block, const Tuning *tuning);

// Call it every two to six blocks. Sooner gives text sooner, and costs in proportion.
void decoder_read(Decoder *decoder, Reader *reader);

// Decides whatever is still open.
void decoder_finish(Decoder *decoder, Reader *reader);

// Final letters, since the last decoder_take().
const Letter *decoder_letters(const Decoder *decoder, int *count);
void decoder_take(Decoder *decoder);

// The letters after those, which may still change.
const Letter *decoder_draft(const Decoder *decoder, int *count);

// Every letter that starts before this time is final.
double decoder_settled_s(const Decoder *decoder);

// The latest marks, drafts and squelched ones included, and their power.
const Keying *decoder_keying(const Decoder *decoder);
float decoder_power(const Decoder *decoder);

// False unless a sender is in the middle of an over.
bool decoder_carrier(const Decoder *decoder, double *freq_hz);

// The sample of a keying that a time stands for.
int64_t decoder_sample_at(const Decoder *decoder, double time_s);
