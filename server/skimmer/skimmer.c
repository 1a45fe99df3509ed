#include "server/skimmer/skimmer.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "common/memory.h"
#include "proto/utc.h"
#include "server/report/units.h"
#include "server/system/log.h"
#include "server/text/append.h"

enum {
    MAX_BLOCK_SAMPLES = 1 << 16,
    MAX_DEFAULT_THREADS = 4, // leaves the rest of a big machine to other work
};

// FFTW's planner is not thread-safe, and a radio that opens late gets its receiver on its own
// thread.
static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;

struct Skimmer {
    Source *source;
    Receiver *receiver;
    uint64_t samples_decoded;
    size_t block_samples;
    float complex *block;
};

static int threads_for_each(const Settings *settings) {
    if (settings->decoding.threads > 0) {
        return settings->decoding.threads;
    }
    cpu_set_t usable;
    int cores = sched_getaffinity(0, sizeof usable, &usable) == 0 ? CPU_COUNT(&usable) : 1;
    return (int)fmin(ceil((double)cores / (double)settings->receiver_count), MAX_DEFAULT_THREADS);
}

static ReceiverSettings receiver_settings(const SourceInfo *info, const SkimmerSetup *setup) {
    const SkimTables *tables = setup->tables;
    return (ReceiverSettings){
        .rate_hz = info->rate_hz,
        .center_hz = info->center_hz,
        .audio = info->audio,
        .skipped = tables->band_plan.skipped,
        .skipped_count = info->center_hz != 0 ? tables->band_plan.count : 0,
        .threads = threads_for_each(setup->settings),
        .alphabet = tables->alphabet,
        .unhurried = setup->unhurried,
        .spotter = {.known = tables->known,
                    .countries = tables->countries,
                    .watched = tables->watched,
                    .blocked = tables->blocked,
                    .validation = setup->settings->decoding.validation},
    };
}

Skimmer *skimmer_create(Source *source, const SkimmerSetup *setup, Problem *problem) {
    ReceiverSettings settings = receiver_settings(&source->info, setup);
    pthread_mutex_lock(&planner);
    Receiver *receiver = receiver_create(&settings, setup->handler, setup->context, problem);
    pthread_mutex_unlock(&planner);
    if (!receiver) {
        return NULL;
    }
    Skimmer *skimmer = allocate(1, sizeof *skimmer);
    skimmer->source = source;
    skimmer->receiver = receiver;
    skimmer->block_samples =
        (size_t)fmin(ceil(setup->block_s * source->info.rate_hz), MAX_BLOCK_SAMPLES);
    skimmer->block = allocate(skimmer->block_samples, sizeof *skimmer->block);
    return skimmer;
}

void skimmer_destroy(Skimmer *skimmer) {
    pthread_mutex_lock(&planner);
    receiver_destroy(skimmer->receiver);
    pthread_mutex_unlock(&planner);
    free(skimmer->block);
    free(skimmer);
}

void skimmer_log_setup(const Skimmer *skimmer) {
    const SourceInfo *info = &skimmer->source->info;
    char line[LOG_MAX_LINE_BYTES] = "";
    text_append(line, sizeof line, "%s: %s at %.10g S/s", info->name, info->format, info->rate_hz);
    if (info->duration_s > 0) {
        text_append(line, sizeof line, ", %s long", format_time(round(info->duration_s)).text);
    }
    if (info->center_hz != 0) {
        text_append(line, sizeof line, ", %s %s", info->audio ? "dial" : "centre",
                    format_frequency(info->center_hz, true).text);
    }
    if (info->start_utc_ms != 0) {
        char start[sizeof "2000-01-01 00:00:00"] = "";
        struct tm parts = utc_parts(info->start_utc_ms);
        (void)strftime(start, sizeof start, "%F %T", &parts);
        text_append(line, sizeof line, ", starting %s UTC", start);
    }
    if (info->origins[0]) {
        text_append(line, sizeof line, " (%s)", info->origins);
    }
    if (info->center_hz == 0) {
        text_append(line, sizeof line, "; frequencies are %s, without --center",
                    info->audio ? "pitches" : "offsets");
    }
    log_line("%s", line);
}

SkimmerState skimmer_read(Skimmer *skimmer, Block *block, Problem *problem) {
    Source *source = skimmer->source;
    ssize_t count = source->read(source, skimmer->block, skimmer->block_samples, problem);
    *block = (Block){source->lost ? NULL : skimmer->block, count > 0 ? (size_t)count : 0};
    if (count == SOURCE_READ_FAILED) {
        return SKIMMER_FAILED;
    }
    return count == SOURCE_READ_ENDED ? SKIMMER_ENDED : SKIMMER_RUNNING;
}

void skimmer_decode(Skimmer *skimmer, Block block) {
    if (block.samples) {
        receiver_execute(skimmer->receiver, block.samples, block.count);
    } else {
        receiver_skip(skimmer->receiver, block.count);
    }
    skimmer->samples_decoded += block.count;
}

Receiver *skimmer_receiver(Skimmer *skimmer) {
    return skimmer->receiver;
}

double skimmer_time_s(const Skimmer *skimmer) {
    return (double)skimmer->samples_decoded / skimmer->source->info.rate_hz;
}
