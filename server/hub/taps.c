#include "server/hub/taps.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

enum {
    FRAMES_PER_STATION_LIST = 4 // about half a second, which is how long `sending` lasts
};

typedef struct {
    uint64_t number;
    int users; // 0: the slot is free
    TapSettings settings;
} Tap;

struct Taps {
    uint64_t frames_seen; // the signal thread's own
    ViewStation stations[TAPS_MAX_STATIONS];

    pthread_mutex_t lock; // guards the rest
    uint64_t last_number;
    Tap slots[TAPS_MAX];
    int frame_count;
    STAILQ_HEAD(, Frame) frames;
};

Taps *taps_create(void) {
    Taps *taps = allocate(1, sizeof *taps);
    pthread_mutex_init(&taps->lock, NULL);
    STAILQ_INIT(&taps->frames);
    return taps;
}

void taps_destroy(Taps *taps) {
    for (Frame *frame = taps_take(taps); frame; frame = taps_take(taps)) {
        frame_destroy(frame);
    }
    pthread_mutex_destroy(&taps->lock);
    free(taps);
}

static bool are_same(const TapSettings *a, const TapSettings *b) {
    return a->kind == b->kind && a->low_hz == b->low_hz && a->high_hz == b->high_hz &&
           a->columns == b->columns;
}

uint64_t taps_open(Taps *taps, const TapSettings *settings) {
    pthread_mutex_lock(&taps->lock);
    Tap *chosen = NULL;
    for (Tap *slot = taps->slots; slot < taps->slots + TAPS_MAX; slot++) {
        if (slot->users ? are_same(&slot->settings, settings) : !chosen) {
            chosen = slot;
        }
    }
    if (chosen && chosen->users++ == 0) {
        chosen->number = ++taps->last_number;
        chosen->settings = *settings;
    }
    pthread_mutex_unlock(&taps->lock);
    return chosen ? chosen->number : 0;
}

void taps_close(Taps *taps, uint64_t tap) {
    pthread_mutex_lock(&taps->lock);
    for (Tap *slot = taps->slots; slot < taps->slots + TAPS_MAX; slot++) {
        slot->users -= slot->users && slot->number == tap;
    }
    pthread_mutex_unlock(&taps->lock);
}

static void compute(Taps *taps, const ReceiverView *view, Frame *frame) {
    const TapSettings *wanted = &frame->settings;
    switch (wanted->kind) {
    case TAP_SPECTRUM:
    case TAP_CLOSE_UP:
        frame->count = wanted->kind == TAP_CLOSE_UP ? VIEW_STEPS : 1;
        frame->data = allocate(frame->count * wanted->columns, sizeof(float));
        (wanted->kind == TAP_CLOSE_UP ? view_close_up : view_spectrum)(
            view, wanted->low_hz, wanted->high_hz, wanted->columns, frame->data);
        break;
    case TAP_SIGNAL:
        frame->count = VIEW_SAMPLES;
        frame->data = allocate(VIEW_SAMPLES, sizeof(float complex));
        view_signal(view, wanted->low_hz, frame->data);
        break;
    case TAP_STATIONS:
        frame->count = view_stations(view, taps->stations, TAPS_MAX_STATIONS);
        frame->data = allocate(frame->count + 1, sizeof(ViewStation));
        memcpy(frame->data, taps->stations, frame->count * sizeof(ViewStation));
        break;
    }
}

static void add_frame(Taps *taps, const ReceiverView *view, const Tap *tap) {
    Frame *frame = allocate(1, sizeof *frame);
    *frame = (Frame){.tap = tap->number,
                     .settings = tap->settings,
                     .t = view_time(view),
                     .frame_s = view_frame_s(view)};
    compute(taps, view, frame);
    pthread_mutex_lock(&taps->lock);
    STAILQ_INSERT_TAIL(&taps->frames, frame, link);
    taps->frame_count++;
    pthread_mutex_unlock(&taps->lock);
}

void taps_execute(Taps *taps, const ReceiverView *view) {
    Tap wanted[TAPS_MAX + 1];
    pthread_mutex_lock(&taps->lock);
    memcpy(wanted, taps->slots, sizeof taps->slots);
    int room = TAPS_MAX_FRAMES - taps->frame_count;
    pthread_mutex_unlock(&taps->lock);
    wanted[TAPS_MAX] = (Tap){.users = taps->frames_seen++ % FRAMES_PER_STATION_LIST == 0,
                             .settings.kind = TAP_STATIONS};
    int made = 0;
    for (size_t i = 0; i < COUNT_OF(wanted) && made < room; i++) {
        if (wanted[i].users) {
            add_frame(taps, view, &wanted[i]);
            made++;
        }
    }
}

Frame *taps_take(Taps *taps) {
    pthread_mutex_lock(&taps->lock);
    Frame *frame = STAILQ_FIRST(&taps->frames);
    if (frame) {
        STAILQ_REMOVE_HEAD(&taps->frames, link);
        taps->frame_count--;
    }
    pthread_mutex_unlock(&taps->lock);
    return frame;
}

void frame_destroy(Frame *frame) {
    free(frame->data);
    free(frame);
}
