#include "server/synth/demo.h"

#include <math.h>
#include <stdlib.h>

#include "common/memory.h"
#include "server/synth/band.h"

struct Demo {
    Alphabet *alphabet;
    Plan plan;
    Band *band;
};

Demo *demo_create(uint64_t seed) {
    Demo *demo = allocate(1, sizeof *demo);
    demo->alphabet = alphabet_create();
    Scene scene;
    Problem problem;
    bool found = scene_find("mixed", &scene);
    scene.seconds = INFINITY;
    scene.rate_hz = DEMO_RATE_HZ;
    scene.alphabet = demo->alphabet;
    scene.seed = seed;
    if (!found || !plan_create(&scene, &demo->plan, &problem)) {
        abort(); // nothing here comes from the user
    }
    demo->band = band_create(&demo->plan);
    return demo;
}

void demo_destroy(Demo *demo) {
    band_destroy(demo->band);
    plan_destroy(&demo->plan);
    alphabet_destroy(demo->alphabet);
    free(demo);
}

void demo_read(Demo *demo, float complex *samples, size_t count) {
    band_read(demo->band, samples, count);
}

double demo_noise_amplitude(const Demo *demo) {
    return band_noise_amplitude(demo->band);
}
