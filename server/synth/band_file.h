// Writes a planned band as 16-bit samples: I and Q, or one channel of audio.
#pragma once

#include "server/synth/plan.h"

// A WAV file, or for the path "-" raw little-endian samples on stdout.
bool band_file_write(const Plan *plan, const char *path, Problem *problem);
