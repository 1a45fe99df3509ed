// Spreads a batch of jobs over threads, the caller's own included.
#pragma once

#include "common/problem.h"

// Does the jobs from `first` up to `end`. `worker` counts from 0, and no two jobs run with the same
// one at once.
typedef void Job(int first, int end, int worker, void *context);

typedef struct Workers Workers;

// NULL on failure.
Workers *workers_create(int threads, Problem *problem);
void workers_destroy(Workers *workers);

// Hands jobs 0 to `count` - 1 to the other threads. Finish them before starting more.
void workers_start(Workers *workers, int count, Job *job, void *context);

// Joins in, and returns when all are done.
void workers_finish(Workers *workers);
