#include "server/robot/simulated/demo_partner.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/memory.h"
#include "server/practice/air.h"
#include "server/robot/simulated/partner.h"
#include "server/sources/demo_source.h"
#include "server/synth/words.h"
#include "server/system/clock.h"

static const double SNR_DB = 24;
static const double HEARING_DELAY_S = 0.3; // lets the keyer's reports of its edges arrive first

static const char *const NAMES[] = {"ANNA", "JOHN", "MARIA", "PETE", "KEN", "OLGA", "LUIS"};
static const char *const PLACES[] = {"SIMTOWN", "DEMO CITY", "TESTVILLE", "MOCK BAY"};
static const char *const REPORTS[] = {"599", "579", "569", "559"};

enum {
    STEP_SAMPLES = DEMO_RATE_HZ / 1000
};

struct DemoPartner {
    const Alphabet *alphabet;
    double origin_s;

    pthread_mutex_t lock;
    KeyState edges[DEMO_PARTNER_MAX_EDGES]; // a ring
    size_t first;
    size_t count;

    // The signal thread's.
    Partner *partner;
    Random random;
    KeyState heard;
    Carrier carrier;
};

static Persona draw_persona(Random *random) {
    Persona persona = {0};
    const char *details[DETAIL_COUNT] = {0};
    details[DETAIL_RST] = REPORTS[random_index(random, COUNT_OF(REPORTS))];
    details[DETAIL_NAME] = NAMES[random_index(random, COUNT_OF(NAMES))];
    details[DETAIL_QTH] = PLACES[random_index(random, COUNT_OF(PLACES))];
    for (Detail each = DETAIL_RST; each < DETAIL_COUNT; each++) {
        (void)snprintf(persona.own.of[each], DETAIL_BYTES, "%s", details[each]);
    }
    words_call(&(CallPool){0}, random, persona.own.of[DETAIL_CALL]);
    return persona;
}

static bool take_edge(DemoPartner *self, double until_s, KeyState *edge) {
    pthread_mutex_lock(&self->lock);
    bool due = self->count > 0 && self->edges[self->first].at_s <= until_s;
    if (due) {
        *edge = self->edges[self->first];
        self->first = (self->first + 1) % DEMO_PARTNER_MAX_EDGES;
        self->count--;
    }
    pthread_mutex_unlock(&self->lock);
    return due;
}

static void hear(DemoPartner *self, KeyState key) {
    self->heard = (KeyState){fmax(self->heard.at_s, key.at_s), key.down};
    partner_listen(self->partner, self->heard);
}

static void join_band(float complex *samples, size_t count, double noise_amplitude, void *context) {
    DemoPartner *self = context;
    double until_s = clock_monotonic_s() - self->origin_s - HEARING_DELAY_S;
    for (KeyState edge; take_edge(self, until_s, &edge);) {
        hear(self, edge);
    }
    hear(self, (KeyState){until_s, self->heard.down});
    if (partner_is_done(self->partner)) {
        Persona next = draw_persona(&self->random);
        partner_become(self->partner, &next);
    }
    self->carrier.amplitude = noise_amplitude * pow(10, SNR_DB / 20);
    for (size_t done = 0; done < count; done += STEP_SAMPLES) {
        size_t step = count - done < STEP_SAMPLES ? count - done : STEP_SAMPLES;
        self->carrier.down = partner_speak(self->partner, (double)step / DEMO_RATE_HZ);
        carrier_add(&self->carrier, DEMO_RATE_HZ, samples + done, step);
    }
}

DemoPartner *demo_partner_create(Source *demo, const Alphabet *alphabet) {
    DemoPartner *self = allocate(1, sizeof *self);
    self->alphabet = alphabet;
    self->origin_s = clock_monotonic_s();
    pthread_mutex_init(&self->lock, NULL);
    Persona persona = draw_persona(&self->random);
    self->partner = partner_create(alphabet, &persona);
    self->carrier.offset_hz = DEMO_PARTNER_HZ - DEMO_CENTER_HZ;
    demo_source_invite(demo, join_band, self);
    return self;
}

void demo_partner_destroy(DemoPartner *self) {
    partner_destroy(self->partner);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

void demo_partner_key(DemoPartner *self, bool down, double at_s) {
    pthread_mutex_lock(&self->lock);
    if (self->count < DEMO_PARTNER_MAX_EDGES) {
        size_t place = (self->first + self->count++) % DEMO_PARTNER_MAX_EDGES;
        self->edges[place] = (KeyState){at_s - self->origin_s, down};
    }
    pthread_mutex_unlock(&self->lock);
}

double demo_partner_send(DemoPartner *self, const char *text, double wpm) {
    FistTiming fist = fist_timing_perfect(wpm);
    KeyedText keying = keyed_text_start(self->alphabet, text, &fist, clock_monotonic_s(), 0);
    for (KeyedMark mark; keyed_text_next(&keying, &mark);) {
        demo_partner_key(self, true, mark.down_s);
        demo_partner_key(self, false, mark.up_s);
    }
    return keying.gap_from_s;
}

void demo_partner_interrupt(DemoPartner *self) {
    pthread_mutex_lock(&self->lock);
    self->count = 0;
    pthread_mutex_unlock(&self->lock);
    demo_partner_key(self, false, clock_monotonic_s());
}
