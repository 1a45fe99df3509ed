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

// Start it zeroed. All leave out each block's DC offset.
typedef struct {
    double left_power;
    double right_power;
    double product;
} StereoSums;

// Takes finite left, right pairs.
void stereo_add(StereoSums *sums, const float *values, size_t frame_count);

// Silence in both channels counts as IQ.
StereoKind stereo_classify(const StereoSums *sums);
