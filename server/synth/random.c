#include "server/synth/random.h"

#include <math.h>

uint64_t random_bits(Random *random) {
    random->state += 0x9e3779b97f4a7c15U;
    uint64_t bits = random->state;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

size_t random_index(Random *random, size_t count) {
    return random_bits(random) % count;
}

double random_between(Random *random, double low, double high) {
    return low + (high - low) * (double)(random_bits(random) >> 11) * 0x1p-53;
}

double random_in(Random *random, Range range) {
    return random_between(random, range.low, range.high);
}

bool random_chance(Random *random, double probability) {
    return random_between(random, 0, 1) < probability;
}

double random_normal(Random *random) {
    return M_SQRT2 * crealf(random_noise(random));
}

// Marsaglia's polar method.
float complex random_noise(Random *random) {
    for (;;) {
        uint64_t bits = random_bits(random);
        float x = (float)(bits >> 40) * 0x1p-23F - 1;
        float y = (float)(bits & 0xffffff) * 0x1p-23F - 1;
        float power = x * x + y * y;
        if (power < 1 && power > 0) {
            float scale = sqrtf(-logf(power) / power);
            return x * scale + y * scale * I;
        }
    }
}
