#include "server/radio/radio.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/radio/device.h"
#include "server/radio/drivers.h"
#include "server/sources/sample_queue.h"
#include "server/system/clock.h"
#include "server/system/thread.h"

enum {
    READ_SAMPLES = 1 << 16,
    QUEUE_S = 4, // beyond it the driver overflows
};

static const double STEP_S = 0.05; // of every wait, so that a stop is prompt
static const double FIRST_RETRY_S = 0.5;
static const double LONGEST_RETRY_S = 30;
static const double STEADY_S = 10;     // a radio that ran this long is next retried at once
static const double HUNG_DRIVER_S = 3; // then it is reported, and a stop leaves it behind
static const double STALL_S = 1;       // longer than any driver waits to fill a buffer
static const double SAME_TUNING_HZ = 1;

struct Radio {
    Source source;
    const char *name;
    RadioSettings settings;
    LogFunction *log;
    pthread_t thread;
    bool thread_started;
    atomic_bool stop;

    atomic_bool tuned; // the next two are set, for good
    Tuned tuning;
    SampleQueue *queue;

    pthread_mutex_t mutex;
    RadioCondition condition; // written only by the capturing thread

    _Atomic double read_start_s; // while the driver is being read, or else 0
    bool hang_logged;            // the reading thread's own

    // The capturing thread's own.
    Device *device; // NULL while closed
    Timekeeper keeper;
    float complex block[READ_SAMPLES];
};

// Logs a cause only once, however long it lasts.
static void set_waiting(Radio *radio, const Problem *cause) {
    RadioCondition *condition = &radio->condition;
    if (cause && strcmp(cause->text, condition->cause.text) != 0) {
        radio->log("%s: %s; Brass keeps trying", radio->name, cause->text);
    } else if (!cause) {
        radio->log("%s: the radio is back", radio->name);
    }
    pthread_mutex_lock(&radio->mutex);
    condition->waiting = cause != NULL;
    condition->cause = cause ? *cause : (Problem){""};
    pthread_mutex_unlock(&radio->mutex);
}

static bool open_device(Radio *radio, bool *absent, Problem *problem) {
    Tuned tuning;
    radio->device = device_open(&radio->settings, &tuning, absent, problem);
    if (!radio->device) {
        return false;
    }
    if (!atomic_load(&radio->tuned)) {
        radio->tuning = tuning;
        radio->queue = sample_queue_create((size_t)(QUEUE_S * tuning.rate_hz));
        radio->keeper = (Timekeeper){.rate_hz = tuning.rate_hz};
        atomic_store(&radio->tuned, true);
    }
    if (fabs(tuning.rate_hz - radio->tuning.rate_hz) < SAME_TUNING_HZ &&
        fabs(tuning.center_hz - radio->tuning.center_hz) < SAME_TUNING_HZ) {
        return true;
    }
    device_close(radio->device);
    radio->device = NULL;
    return problem_set(problem,
                       "the radio now gives %.10g S/s around %.0f Hz, unlike before; restart Brass "
                       "to use it so",
                       tuning.rate_hz, tuning.center_hz);
}

// Holds the reader back for as long as the timekeeper is measuring.
static void put_gap(Radio *radio, uint64_t lost) {
    if (lost > 0 || !radio->keeper.measuring) {
        sample_queue_put_gap(radio->queue, lost);
    }
    if (radio->keeper.measuring) {
        sample_queue_hold(radio->queue);
    }
}

static void note_gap(Radio *radio) {
    timekeeper_note_gap(&radio->keeper);
    put_gap(radio, 0);
}

static void put_samples(Radio *radio, const Arrival *arrival) {
    put_gap(radio, timekeeper_arrive(&radio->keeper, arrival));
    size_t done = sample_queue_put(radio->queue, radio->block, arrival->count);
    while (done < arrival->count && !atomic_load(&radio->stop)) {
        if (sample_queue_is_drained(radio->queue)) {
            // Full of samples that are held back.
            sample_queue_put_gap(radio->queue, timekeeper_settle(&radio->keeper));
        }
        clock_sleep(STEP_S / 10);
        done += sample_queue_put(radio->queue, radio->block + done, arrival->count - done);
    }
}

static void count_overflow(Radio *radio) {
    pthread_mutex_lock(&radio->mutex);
    radio->condition.overflows++;
    pthread_mutex_unlock(&radio->mutex);
}

// Until the radio fails, which `problem` then describes, or until the stop.
static void stream(Radio *radio, Problem *problem) {
    double heard_s = clock_monotonic_s();
    bool flowing = false;
    note_gap(radio);
    while (!atomic_load(&radio->stop)) {
        Arrival arrival;
        atomic_store(&radio->read_start_s, clock_monotonic_s());
        DeviceResult result =
            device_read(radio->device, radio->block, READ_SAMPLES, &arrival, problem);
        atomic_store(&radio->read_start_s, 0);
        if (result == DEVICE_BROKEN) {
            return;
        }
        if (result == DEVICE_SAMPLES) {
            if (radio->condition.waiting) {
                set_waiting(radio, NULL);
            }
            put_samples(radio, &arrival);
            heard_s = clock_monotonic_s();
            flowing = true;
        } else if (result == DEVICE_OVERFLOW && flowing) {
            // Drivers may report one gap many times over.
            flowing = false;
            count_overflow(radio);
            note_gap(radio);
        } else if (clock_monotonic_s() - heard_s > radio->settings.timeout_s) {
            problem_set(problem, "the radio has given no samples for %g s",
                        radio->settings.timeout_s);
            return;
        } else if (clock_monotonic_s() - heard_s > STALL_S) {
            // It may go on as if nothing had been lost.
            note_gap(radio);
        }
    }
}

static void wait_closed(Radio *radio, double wait_s) {
    double end_s = clock_monotonic_s() + wait_s;
    while (!atomic_load(&radio->stop) && clock_monotonic_s() < end_s) {
        if (atomic_load(&radio->tuned)) {
            put_gap(radio, timekeeper_idle(&radio->keeper, clock_monotonic_s()));
        }
        clock_sleep(STEP_S);
    }
}

// Returns how long the radio ran.
static double stream_and_close(Radio *radio) {
    Problem problem;
    double start_s = clock_monotonic_s();
    stream(radio, &problem);
    bool ran = !radio->condition.waiting;
    sample_queue_put_gap(radio->queue, timekeeper_settle(&radio->keeper));
    if (!atomic_load(&radio->stop)) {
        set_waiting(radio, &problem);
    }
    device_close(radio->device);
    radio->device = NULL;
    return ran ? clock_monotonic_s() - start_s : 0;
}

static void *capture(void *context) {
    Radio *radio = context;
    double retry_s = FIRST_RETRY_S;
    for (;;) {
        if (radio->device && stream_and_close(radio) >= STEADY_S) {
            retry_s = FIRST_RETRY_S;
        }
        wait_closed(radio, retry_s);
        retry_s = fmin(2 * retry_s, LONGEST_RETRY_S);
        if (atomic_load(&radio->stop)) {
            return NULL;
        }
        Problem problem;
        bool absent = false;
        if (!open_device(radio, &absent, &problem)) {
            set_waiting(radio, &problem);
        }
    }
}

static ssize_t read_radio(Source *source, float complex *samples, size_t count, Problem *problem) {
    (void)problem;
    count = sample_queue_take(((Radio *)source)->queue, samples, count, STEP_S, &source->lost);
    return count > 0 ? (ssize_t)count : SOURCE_READ_IDLE;
}

static void destroy_radio(Source *source) {
    Radio *radio = (Radio *)source;
    atomic_store(&radio->stop, true);
    struct timespec deadline = clock_timespec(clock_utc_s() + HUNG_DRIVER_S);
    if (radio->thread_started && pthread_timedjoin_np(radio->thread, NULL, &deadline) != 0) {
        // Its thread may yet wake, so nothing is released.
        radio->log("%s: the driver does not answer, and is left open", radio->name);
        pthread_detach(radio->thread);
        return;
    }
    if (radio->device) {
        device_close(radio->device);
    }
    if (radio->queue) {
        sample_queue_destroy(radio->queue);
    }
    pthread_mutex_destroy(&radio->mutex);
    free(radio);
}

Radio *radio_create(const char *name, const RadioSettings *settings, LogFunction *log,
                    Problem *problem) {
    drivers_log_to(log);
    Radio *radio = allocate(1, sizeof *radio);
    radio->source.read = read_radio;
    radio->source.destroy = destroy_radio;
    radio->name = name;
    radio->settings = *settings;
    radio->log = log;
    pthread_mutex_init(&radio->mutex, NULL);
    SourceInfo *info = &radio->source.info;
    (void)snprintf(info->name, sizeof info->name, "%s", name);
    (void)snprintf(info->format, sizeof info->format, "IQ%s from the radio",
                   settings->swap_iq ? " (swapped)" : "");
    info->center_hz = settings->center_hz;
    info->self_paced = true;

    bool absent = false;
    radio->condition.waiting = !open_device(radio, &absent, problem);
    if (!radio_is_tuned(radio)) {
        radio->condition.cause = *problem;
        if (!absent) {
            destroy_radio(&radio->source);
            return NULL;
        }
    }
    return radio;
}

Source *radio_source(Radio *radio) {
    return &radio->source;
}

bool radio_start(Radio *radio, Problem *problem) {
    if (radio->condition.waiting) {
        radio->log("%s: %s; Brass keeps trying", radio->name, radio->condition.cause.text);
    }
    radio->thread_started = thread_start(&radio->thread, capture, radio, problem);
    return radio->thread_started;
}

bool radio_is_tuned(Radio *radio) {
    if (!atomic_load(&radio->tuned)) {
        return false;
    }
    radio->source.info.rate_hz = radio->tuning.rate_hz;
    radio->source.info.center_hz = radio->tuning.center_hz;
    return true;
}

RadioCondition radio_condition(Radio *radio) {
    pthread_mutex_lock(&radio->mutex);
    RadioCondition condition = radio->condition;
    pthread_mutex_unlock(&radio->mutex);
    double start_s = atomic_load(&radio->read_start_s);
    bool hung = start_s > 0 && clock_monotonic_s() - start_s > HUNG_DRIVER_S;
    if (hung) {
        condition.waiting = true;
        problem_set(&condition.cause, "the driver does not answer; if that lasts, restart Brass");
    }
    if (hung && !radio->hang_logged) {
        radio->log("%s: %s", radio->name, condition.cause.text);
    }
    radio->hang_logged = hung;
    return condition;
}
