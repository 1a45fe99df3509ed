#include "server/commands/skimmer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/memory.h"
#include "server/commands/band_plan.h"
#include "server/commands/log.h"
#include "server/commands/skim_tables.h"
#include "server/report/units.h"

enum {
    MAX_BLOCK_SAMPLES = 1 << 16
};

struct Skimmer {
    Source *source;
    SkimTables tables;
    Receiver *receiver;
    uint64_t samples_read;
    size_t block_samples;
    float complex *block;
};

static ReceiverSettings receiver_settings(const Skimmer *skimmer, const SkimOptions *options) {
    const SourceInfo *info = &skimmer->source->info;
    const SkimTables *tables = &skimmer->tables;
    ReceiverSettings settings = {
        .rate_hz = info->rate_hz,
        .center_hz = info->center_hz,
        .audio = info->audio,
        .threads = options->threads,
        .alphabet = tables->alphabet,
        .spotter = {.known = tables->known,
                    .countries = tables->countries,
                    .watched = tables->watched,
                    .blocked = tables->blocked,
                    .validation = options->validation},
    };
    if (info->center_hz != 0 && !options->all_segments) {
        settings.skipped = band_plan_data_segments(&settings.skipped_count);
    }
    return settings;
}

Skimmer *skimmer_create(Source *source, const SkimOptions *options, double block_s,
                        EventHandler *handler, void *context, Problem *problem) {
    Skimmer *skimmer = allocate(1, sizeof *skimmer);
    skimmer->source = source;
    skimmer->block_samples = (size_t)fmin(ceil(block_s * source->info.rate_hz), MAX_BLOCK_SAMPLES);
    skimmer->block = allocate(skimmer->block_samples, sizeof *skimmer->block);
    if (skim_tables_load(&skimmer->tables, options, problem)) {
        ReceiverSettings settings = receiver_settings(skimmer, options);
        skimmer->receiver = receiver_create(&settings, handler, context, problem);
    }
    if (!skimmer->receiver) {
        skimmer_destroy(skimmer);
        return NULL;
    }
    return skimmer;
}

void skimmer_destroy(Skimmer *skimmer) {
    if (skimmer->receiver) {
        receiver_destroy(skimmer->receiver);
    }
    skim_tables_release(&skimmer->tables);
    free(skimmer->block);
    free(skimmer);
}

void skimmer_log_setup(const Skimmer *skimmer) {
    const SourceInfo *info = &skimmer->source->info;
    char length[sizeof(Formatted) + sizeof ",  long"] = "";
    if (info->duration_s > 0) {
        (void)snprintf(length, sizeof length, ", %s long",
                       format_time(round(info->duration_s)).text);
    }
    if (info->center_hz != 0) {
        log_line("%s: %s at %.10g S/s%s, %s %s", info->name, info->format, info->rate_hz, length,
                 info->audio ? "dial" : "centre", format_frequency(info->center_hz, true).text);
    } else {
        log_line("%s: %s at %.10g S/s%s; frequencies are %s, without --center", info->name,
                 info->format, info->rate_hz, length, info->audio ? "pitches" : "offsets");
    }
    skim_tables_log_missing(&skimmer->tables);
}

SkimmerState skimmer_execute(Skimmer *skimmer, Problem *problem) {
    Source *source = skimmer->source;
    ssize_t count = source->read(source, skimmer->block, skimmer->block_samples, problem);
    if (count <= 0) {
        receiver_finish(skimmer->receiver);
        return count == 0 ? SKIMMER_ENDED : SKIMMER_FAILED;
    }
    skimmer->samples_read += (uint64_t)count;
    receiver_execute(skimmer->receiver, skimmer->block, (size_t)count);
    return SKIMMER_RUNNING;
}

double skimmer_time_s(const Skimmer *skimmer) {
    return (double)skimmer->samples_read / skimmer->source->info.rate_hz;
}
