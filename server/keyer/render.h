// Writes a tone file at once, by running the keyer's own schedule on a simulated clock.
#pragma once

#include "decoder/alphabet.h"
#include "server/keyer/settings.h"

// Whether the output is only a sound file, so that nothing is gained by taking real time.
bool render_suits(const KeyerSettings *settings);

// The text must have been checked.
bool render_text(const KeyerSettings *settings, const Alphabet *alphabet, const char *text,
                 Problem *problem);
