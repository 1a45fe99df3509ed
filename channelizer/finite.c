#include "channelizer/finite.h"

#include <math.h>

#include "common/simd.h"

// Far beyond any converter's scale, yet its powers still fit a float.
static const float LARGEST_SAMPLE = 1e12F;

VECTORISED void copy_finite(float complex *to, const float complex *from, size_t count) {
    if (!from) {
        memset(to, 0, count * sizeof *to);
        return;
    }
    float *restrict out = (float *)to;
    const float *restrict in = (const float *)from;
    for (size_t i = 0; i < 2 * count; i++) {
        out[i] = fabsf(in[i]) < LARGEST_SAMPLE ? in[i] : 0;
    }
}
