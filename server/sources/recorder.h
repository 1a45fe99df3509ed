// Saves what a receiver hears as SigMF. A thread of its own waits for the disk.
#pragma once

#include <stdint.h>

#include "server/sources/source.h"
#include "server/system/log_function.h"

typedef struct {
    const char *folder; // made if it is missing
    const char *name;   // the receiver's, with which the files' names start
    double limit_bytes; // of samples; there the recording ends
    LogFunction *log;
} RecorderSettings;

typedef struct Recorder Recorder;

// It never overwrites a file. NULL on failure.
Recorder *recorder_create(const RecorderSettings *settings, const SourceInfo *source,
                          Problem *problem);

// Writes what is still queued. A recording with no samples is removed.
void recorder_destroy(Recorder *recorder);

// Of the samples.
const char *recorder_path(const Recorder *recorder);

// NULL stands for samples that were lost. What the disk is too slow for becomes a gap.
void recorder_execute(Recorder *recorder, const float complex *samples, size_t count);
