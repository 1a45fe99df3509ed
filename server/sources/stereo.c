#include "server/sources/stereo.h"

#include <math.h>

// No working IQ receiver has one channel 20 dB below the other.
static const double SILENT_POWER_RATIO = 0.01;

// I and Q correlate by the sine of their phase error: this would be 53 degrees. Lower catches
// noisier audio, but also a lone carrier within a hertz of the centre.
static const double MIN_AUDIO_CORRELATION = 0.8;

StereoKind stereo_classify(const float *values, size_t frame_count) {
    double left_mean = 0;
    double right_mean = 0;
    for (size_t i = 0; i < frame_count; i++) {
        left_mean += values[2 * i];
        right_mean += values[2 * i + 1];
    }
    left_mean /= fmax((double)frame_count, 1);
    right_mean /= fmax((double)frame_count, 1);

    double left_power = 0;
    double right_power = 0;
    double product = 0;
    for (size_t i = 0; i < frame_count; i++) {
        double left = values[2 * i] - left_mean;
        double right = values[2 * i + 1] - right_mean;
        left_power += left * left;
        right_power += right * right;
        product += left * right;
    }
    if (right_power < SILENT_POWER_RATIO * left_power) {
        return STEREO_LEFT_ONLY;
    }
    if (left_power < SILENT_POWER_RATIO * right_power) {
        return STEREO_RIGHT_ONLY;
    }
    if (fabs(product) > MIN_AUDIO_CORRELATION * sqrt(left_power * right_power)) {
        return product > 0 ? STEREO_EQUAL : STEREO_OPPOSITE;
    }
    return STEREO_IQ;
}
