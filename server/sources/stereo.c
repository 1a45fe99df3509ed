#include "server/sources/stereo.h"

#include <math.h>

// No working IQ receiver has one channel 20 dB below the other.
static const double SILENT_POWER_RATIO = 0.01;

// I and Q correlate by the sine of their phase error: this would be 53 degrees. Lower catches
// noisier audio, but also a lone carrier within a hertz of the centre.
static const double MIN_AUDIO_CORRELATION = 0.8;

void stereo_add(StereoSums *sums, const float *values, size_t frame_count) {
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
    sums->left_power += left_power;
    sums->right_power += right_power;
    sums->product += product;
}

StereoKind stereo_classify(const StereoSums *sums) {
    if (sums->right_power < SILENT_POWER_RATIO * sums->left_power) {
        return STEREO_LEFT_ONLY;
    }
    if (sums->left_power < SILENT_POWER_RATIO * sums->right_power) {
        return STEREO_RIGHT_ONLY;
    }
    if (fabs(sums->product) > MIN_AUDIO_CORRELATION * sqrt(sums->left_power * sums->right_power)) {
        return sums->product > 0 ? STEREO_EQUAL : STEREO_OPPOSITE;
    }
    return STEREO_IQ;
}
