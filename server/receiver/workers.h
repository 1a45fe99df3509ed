// Spreads a batch of jobs over threads, the caller's own included.
#pragma once

#include "common/problem.h"

// `worker` counts from 0, and no two jobs run with the same one at once.
typedef void Job(int index, int worker, void *context);

typedef struct Workers Workers;

// NULL on failure.
Workers *workers_create(int threads, Problem *problem);
void workers_destroy(Workers *workers);

// Runs jobs 0 to `count` - 1, and returns when all are done.
void workers_run(Workers *workers, int count, Job *job, void *context);
