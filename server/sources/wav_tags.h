// The chunks in which SDR programs note a WAV file's frequency and time.
#pragma once

#include <stdint.h>

#include "server/sources/facts.h"

enum {
    WAV_TAG_MAX_BYTES = 1 << 16 // the rest of a longer chunk is not looked at
};

bool wav_tags_wanted(const uint8_t id[4]);

// Adds to the facts what they lack. A malformed chunk adds nothing.
void wav_tags_read(const uint8_t id[4], const uint8_t *payload, size_t size, Facts *facts);
