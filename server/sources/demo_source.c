#include "server/sources/demo_source.h"

#include <stdlib.h>

#include "common/memory.h"
#include "server/synth/demo.h"

typedef struct {
    Source source;
    Demo *demo;
    DemoGuest *guest; // may be NULL
    void *guest_context;
} DemoSource;

static ssize_t read_demo(Source *source, float complex *samples, size_t count, Problem *problem) {
    (void)problem;
    DemoSource *self = (DemoSource *)source;
    demo_read(self->demo, samples, count);
    if (self->guest) {
        self->guest(samples, count, demo_noise_amplitude(self->demo), self->guest_context);
    }
    return (ssize_t)count;
}

static void destroy_demo(Source *source) {
    demo_destroy(((DemoSource *)source)->demo);
    free(source);
}

Source *demo_source_create(uint64_t seed) {
    DemoSource *self = allocate(1, sizeof *self);
    self->source = (Source){
        .info = {.name = "demo",
                 .format = "simulated band (no station is real)",
                 .rate_hz = DEMO_RATE_HZ,
                 .center_hz = DEMO_CENTER_HZ,
                 .simulated = true},
        .read = read_demo,
        .destroy = destroy_demo,
    };
    self->demo = demo_create(seed);
    return &self->source;
}

void demo_source_invite(Source *source, DemoGuest *guest, void *context) {
    DemoSource *self = (DemoSource *)source;
    self->guest = guest;
    self->guest_context = context;
}
