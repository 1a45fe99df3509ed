// Tells I and Q from two channels of audio.
#pragma once

#include <stddef.h>

typedef enum {
    STEREO_IQ,         // unrelated channels of like strength
    STEREO_EQUAL,      // one signal in both
    STEREO_OPPOSITE,   // one signal in both, inverted in one
    STEREO_LEFT_ONLY,  // the right channel is silent
    STEREO_RIGHT_ONLY, // the left channel is silent
} StereoKind;

// Takes finite left, right pairs. Silence in both channels counts as IQ.
StereoKind stereo_classify(const float *values, size_t frame_count);
