// Data signals can have the rhythm of Morse for a while. These are the other signs that they show.
#pragma once

#include "decoder/path.h"

// Nats against a letter being Morse. `power` is its carrier's, on the stream's scale.
float impostor_penalty(const Stream *stream, const Path *path, int index, const Fist *fist,
                       float power);

// The same, for each mark of a path whose phase could not be followed.
float impostor_voice_penalty(const Path *path);
